import { map, retry, throwError } from 'rxjs';
import { backoff, timeoutConcat, timeoutExhaust, timeoutMerge, timeoutSwitch } from 'rxtick';
import { expect, it } from 'vitest';
import { describeMarbles, letters } from './marbles.js';

const neverSettles = () => new Promise(() => {});

describeMarbles('cleanup', (marbles) => {
  it('holds the next run of timeoutSwitch back, whose timeout has not begun', () =>
    marbles(({ cold, expectObservable, options }) => {
      const source = cold('a-b|');
      const expected = '   --u------t--|';
      expectObservable(
        source.pipe(timeoutSwitch(neverSettles, { timeout: 4, cleanup: 3, ...options }), letters()),
      ).toBe(expected);
    }));

  it('supersedes a tick that waits for it, and does not wait twice', () =>
    marbles(({ cold, expectObservable, options }) => {
      const work = (tick) => (tick === 'a' ? neverSettles() : tick);
      const output = cold('a-bc|').pipe(
        timeoutSwitch(work, { cleanup: 3, ...options }),
        map((run) => `${run.status} ${run.durationMs}`),
      );
      expectObservable(output).toBe('--ab-(c|)', { a: 'superseded 2', b: 'superseded 0', c: 'ok 0' });
    }));

  it('keeps timeoutSwitch from completing when drain cancels the tick that waits for it', () =>
    marbles(({ cold, expectObservable, options }) => {
      const operator = timeoutSwitch(neverSettles, { cleanup: 6, drain: 1, ...options });
      expectObservable(cold('ab|').pipe(operator, letters())).toBe('-u-c---|');
    }));

  it('counts as busy for timeoutExhaust', () =>
    marbles(({ cold, expectObservable, options }) => {
      const work = (tick) => (tick === 'a' ? neverSettles() : tick);
      const operator = timeoutExhaust(work, { timeout: 1, cleanup: 3, ...options });
      expectObservable(cold('a--b-c|').pipe(operator, letters())).toBe('-t-s-o|');
    }));

  it.each([
    ['timeoutConcat', timeoutConcat, {}],
    ['timeoutMerge', timeoutMerge, { concurrency: 1 }],
  ])('holds a place of %s', (_, policy, more) =>
    marbles(({ cold, expectObservable, options }) => {
      const work = (tick) => (tick === 'a' ? neverSettles() : tick);
      const operator = policy(work, { timeout: 1, cleanup: 3, ...more, ...options });
      expectObservable(cold('a-b|').pipe(operator, letters())).toBe('-t--(o|)');
    }),
  );
});

describeMarbles('retryIf', (marbles) => {
  it('retries only the errors for which it returns true', () =>
    marbles(({ cold, expectObservable, options }) => {
      const errors = [503, 503, 401, 503];
      const operator = timeoutSwitch(() => throwError(() => errors.shift()), {
        retry: backoff({ count: 9, delay: 1, retryIf: (status) => status >= 500 }),
        ...options,
      });
      expectObservable(cold('a|').pipe(operator)).toBe('---(r|)', {
        r: { tick: 'a', startedAt: 0, durationMs: 3, status: 'failed', error: 401 },
      });
    }));

  it("serves RxJS's own retry", () =>
    marbles(({ cold, expectObservable, options }) => {
      expectObservable(cold('a#').pipe(retry(backoff({ retryIf: () => false, ...options })))).toBe('a#');
    }));

  it("fails the run when it throws, with the work's own error as the cause", () =>
    marbles(({ cold, flush, options }) => {
      const runs = [];
      const retryIf = () => {
        throw new TypeError('no response');
      };
      cold('ab|')
        .pipe(timeoutSwitch(() => throwError(() => 'refused'), { retry: backoff({ retryIf }), ...options }))
        .subscribe((run) => runs.push([run.status, run.error.message, run.error.cause]));
      flush();
      expect(runs).toEqual(Array(2).fill(['failed', 'retryIf threw: no response', 'refused']));
    }));
});
