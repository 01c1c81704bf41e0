import { concat, EMPTY, map, NEVER, Observable, of, Subject, take, throwError } from 'rxjs';
import { expect, it } from 'vitest';
import { letters } from './marbles.js';
import { operatorCases } from './operatorCases.js';

/** What holds under every overlap policy. */
export function policyCases(marbles, policy) {
  operatorCases(
    marbles,
    (options) => (source) =>
      source.pipe(
        policy((tick) => tick, options),
        map((run) => run.value),
      ),
    (options, cold) => policy(() => cold('x--|'), options),
  );

  it('reports the tick, the start, the duration and the last value', () =>
    marbles(({ cold, expectObservable, expectSubscriptions, options }) => {
      const source = cold('--a|');
      const work = cold('    -xy|');
      const expected = '   -----(r|)';
      expectObservable(source.pipe(policy(() => work, options))).toBe(expected, {
        r: { tick: 'a', startedAt: 2, durationMs: 3, status: 'ok', value: 'y' },
      });
      expectSubscriptions(work.subscriptions).toBe('--^--!');
    }));

  it.each([[[1, 2]], ['text'], [null], [undefined], [new Set([1])]])('takes %o as a plain value', (value) =>
    marbles(({ expectObservable, options }) => {
      expectObservable(
        of(1).pipe(
          policy(() => value, options),
          map((run) => [run.status, run.value]),
        ),
      ).toBe('(a|)', { a: ['ok', value] });
    }),
  );

  it('counts work that completes with no value as ok', () =>
    marbles(({ expectObservable, options }) =>
      expectObservable(
        of(1).pipe(
          policy(() => EMPTY, options),
          letters(),
        ),
      ).toBe('(o|)'),
    ));

  it('goes on after work that throws or errors', () =>
    marbles(({ cold, expectObservable, options }) => {
      const work = (tick) => {
        if (tick === 'a') throw 'thrown';
        return tick === 'b' ? cold('-#', {}, 'errored') : 'fine';
      };
      const output = cold('a-b--c|').pipe(
        policy(work, options),
        map((run) => run.error ?? run.value),
      );
      expectObservable(output).toBe('x--y-z|', { x: 'thrown', y: 'errored', z: 'fine' });
    }));

  it('cancels at the timeout', () =>
    marbles(({ cold, expectObservable, expectSubscriptions, flush, options }) => {
      const work = cold('-----|');
      const signals = [];
      const operator = policy((_, { signal }) => (signals.push(signal), work), { timeout: 3, ...options });
      expectObservable(cold('-a-----|').pipe(operator, letters())).toBe('----t--|');
      expectSubscriptions(work.subscriptions).toBe('-^--!');
      flush();
      expect(signals.map(({ reason }) => reason.name)).toEqual(['TimeoutError']);
    }));

  it('ends a run whose time is up as a timeout before it handles the next tick', () =>
    marbles(({ cold, expectObservable, options }) => {
      // A cold source has all its timers set before the first timeout is.
      const output = cold('a--b|').pipe(
        policy(() => NEVER, { timeout: 3, ...options }),
        letters(),
      );
      expectObservable(output).toBe('---t--(t|)');
    }));

  it('leaves the signal of a finished run alone', () =>
    marbles(({ cold, expectObservable, options }) => {
      const output = cold('a|').pipe(
        policy((_, { signal }) => signal, options),
        map((run) => run.value.aborted),
      );
      expectObservable(output).toBe('n|', { n: false });
    }));

  it('aborts running work on unsubscribing', () =>
    marbles(({ cold, expectObservable, expectSubscriptions, flush, options }) => {
      const work = cold('-');
      const signals = [];
      const operator = policy((_, { signal }) => (signals.push(signal), work), options);
      expectObservable(cold('-a').pipe(operator), '^--!').toBe('');
      expectSubscriptions(work.subscriptions).toBe('-^-!');
      flush();
      expect(signals.map(({ reason }) => reason.name)).toEqual(['AbortError']);
    }));

  it('reports running work as cancelled before an error of the source', () =>
    marbles(({ cold, expectObservable, options }) => {
      expectObservable(
        cold('-a-#').pipe(
          policy(() => NEVER, options),
          letters(),
        ),
      ).toBe('---(c#)');
    }));

  it('ignores a teardown that throws', () =>
    marbles(({ cold, expectObservable, options }) => {
      const work = new Observable(() => () => {
        throw new Error('teardown');
      });
      expectObservable(
        cold('a--b--|').pipe(
          policy(() => work, { timeout: 1, ...options }),
          letters(),
        ),
      ).toBe('-t--t-|');
    }));

  it('has room for a tick that the subscriber causes on seeing a run', () =>
    marbles(({ cold, flush, options }) => {
      const source = new Subject();
      const seen = [];
      source
        .pipe(
          policy(() => cold('--|'), options),
          take(3),
        )
        .subscribe((run) => {
          seen.push([run.tick, run.status, run.startedAt]);
          source.next(run.tick + 1);
        });
      source.next(0);
      flush();
      expect(seen).toEqual([
        [0, 'ok', 0],
        [1, 'ok', 2],
        [2, 'ok', 4],
      ]);
    }));

  it('hands the work a scheduler that is in force', () =>
    marbles(({ cold, expectObservable, options }) => {
      const output = cold('---a|').pipe(
        policy((_, { scheduler }) => scheduler.now(), options),
        map((run) => run.value),
      );
      expectObservable(output).toBe('---n|', { n: 3 });
    }));

  it('calls the work again for each retry', () =>
    marbles(({ cold, expectObservable, options }) => {
      const failingTwice = () => {
        let calls = 0;
        return () => cold(++calls <= 2 ? '--#' : '--|');
      };
      expectObservable(of(1).pipe(policy(failingTwice(), { retry: 1, ...options }), letters())).toBe('----(f|)');
      expectObservable(of(1).pipe(policy(failingTwice(), { retry: 2, ...options }), letters())).toBe('------(o|)');
    }));

  it('waits between retries, within one timeout', () =>
    marbles(({ expectObservable, expectSubscriptions, cold, options }) => {
      const work = cold('-#');
      const operator = policy(() => work, { retry: { delay: 2 }, timeout: 8, ...options });
      expectObservable(of(1).pipe(operator, letters())).toBe('--------(t|)');
      expectSubscriptions(work.subscriptions).toBe(['^!', '---^!', '------^!']);
    }));

  it('forgets the values of an attempt that failed', () =>
    marbles(({ cold, expectObservable, options }) => {
      const works = [cold('x#'), cold('|')];
      const output = of(1).pipe(
        policy(() => works.shift(), { retry: 1, ...options }),
        map((run) => [run.status, run.value]),
      );
      expectObservable(output).toBe('-(r|)', { r: ['ok', undefined] });
    }));

  it('takes no ticks after until, and listens to it for as long as work runs', () =>
    marbles(({ cold, expectObservable, expectSubscriptions, options }) => {
      const [source, stop, silent] = [cold('a--b'), cold('-x'), cold('-')];
      expectObservable(
        source.pipe(
          policy(() => cold('----|'), { until: stop, ...options }),
          letters(),
        ),
      ).toBe('----(o|)');
      expectSubscriptions(source.subscriptions).toBe('^!');
      expectObservable(
        of(1).pipe(
          policy(() => cold('----|'), { until: silent, ...options }),
          letters(),
        ),
      ).toBe('----(o|)');
      expectSubscriptions(silent.subscriptions).toBe('^---!');
    }));

  it('keeps the failure when the retry delay gives up', () =>
    marbles(({ cold, expectObservable, options }) => {
      const operator = policy(() => cold('x#'), { retry: { delay: () => EMPTY }, ...options });
      expectObservable(
        of(1).pipe(
          operator,
          map((run) => run.error),
        ),
      ).toBe('-(e|)', { e: 'error' });
    }));

  it.each([[Infinity], [{ delay: () => of(0) }], [{ count: 2, resetOnSuccess: true }]])(
    'still times out work that fails at once under retry %o',
    (retry) =>
      marbles(({ expectObservable, options }) => {
        const operator = policy(
          () =>
            concat(
              of(1),
              throwError(() => 'no'),
            ),
          { retry, timeout: 3, ...options },
        );
        expectObservable(of(1).pipe(operator, letters())).toBe('---(t|)');
      }),
  );

  it('drains: cancels what is left that long after the source completed', () =>
    marbles(({ cold, expectObservable, options }) => {
      const drained = (work) =>
        cold('a-|').pipe(
          policy(() => cold(work), { drain: 3, ...options }),
          letters(),
        );
      expectObservable(drained('----|')).toBe('  ----(o|)');
      expectObservable(drained('------|')).toBe('-----(c|)');
    }));

  it('gives a timeout the error of the last failed attempt, and none if no attempt failed', () =>
    marbles(({ cold, expectObservable, options }) => {
      const timedOut = (...works) => of(1).pipe(policy(() => works.shift(), { retry: 5, timeout: 4, ...options }));
      const run = { tick: 1, startedAt: 0, durationMs: 4, status: 'timeout' };
      expectObservable(timedOut(cold('#', {}, 'first'), cold('-#', {}, 'second'), NEVER)).toBe('----(r|)', {
        r: { ...run, error: 'second' },
      });
      expectObservable(timedOut(NEVER).pipe(map((ended) => 'error' in ended))).toBe('----(n|)', { n: false });
    }));

  it('waits for cleanup before it completes, though it reports the run at once', () =>
    marbles(({ cold, expectObservable, options }) => {
      const neverSettles = () => new Promise(() => {});
      const ended = (source, work, more) =>
        cold(source).pipe(policy(work, { cleanup: 3, ...more, ...options }), letters());
      expectObservable(ended('a|', neverSettles, { timeout: 2 })).toBe('--t--|');
      expectObservable(ended('a|', neverSettles, { drain: 1 })).toBe('  --c--|');
      expectObservable(ended('a#', neverSettles, {})).toBe('            -c--#');
      // Unsubscribing from an Observable is all the cleanup that it gets.
      expectObservable(ended('a|', () => NEVER, { timeout: 2 })).toBe(' --(t|)');
    }));
}
