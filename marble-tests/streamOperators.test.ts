import { map, of } from 'rxjs';
import { deadline, heartbeat, pauseWhen, takeUntilAborted } from 'rxtick';
import { expect, it } from 'vitest';
import { describeMarbles, tick } from './marbles.js';
import { operatorCases } from './operatorCases.js';

describeMarbles('pauseWhen', (marbles) => {
  const states = { T: true, F: false };
  operatorCases(
    marbles,
    () => pauseWhen(of(false)),
    (_, cold) => pauseWhen(cold('--T-----F-T', states), { resume: 'latest' }),
  );

  const missed = () => map((tick) => String(tick.missed));
  const ticks = { a: tick(0), b: tick(0, { missed: 2 }) };

  it.each([
    [undefined, '--0-----------4--|'],
    ['latest', ' --0---------3-0--|'],
  ])('with resume %s counts what it dropped', (resume, expected) =>
    marbles(({ cold, expectObservable, expectSubscriptions }) => {
      const source = cold('--a---b---a---a--|', ticks);
      const paused = cold('----T--T----FF----', states);
      expectObservable(source.pipe(pauseWhen(paused, { resume }), missed())).toBe(expected);
      expectSubscriptions(paused.subscriptions).toBe('^----------------!');
    }),
  );

  it('knows the state before a synchronous source ticks', () =>
    marbles(({ expectObservable }) => expectObservable(of(tick(0)).pipe(pauseWhen(of(true)))).toBe('|')));

  it.each([
    ['T----F', '--|'],
    ['T#', '    -#'],
  ])('ends without the held tick when paused$ is %s', (paused, expected) =>
    marbles(({ cold, expectObservable }) => {
      expectObservable(cold('-a|', ticks).pipe(pauseWhen(cold(paused, states), { resume: 'latest' }), missed())).toBe(
        expected,
      );
    }),
  );
});

describeMarbles('heartbeat', (marbles) => {
  const failSecondBeat = ({ index }) => {
    if (index === 1) throw 'error';
  };
  operatorCases(
    marbles,
    (options) => heartbeat(1e9, () => {}, options),
    (options) => heartbeat(4, failSecondBeat, options),
  );

  it('beats while the source runs', () =>
    marbles(({ cold, expectObservable, flush, options }) => {
      const beats = [];
      expectObservable(cold('-----a----|').pipe(heartbeat(3, (beat) => beats.push(beat.firedAt), options))).toBe(
        '-----a----|',
      );
      flush();
      expect(beats).toEqual([3, 6, 9]);
    }));

  it('errors if onBeat throws', () =>
    marbles(({ cold, expectObservable, expectSubscriptions, options }) => {
      const source = cold('-');
      const onBeat = () => {
        throw 'error';
      };
      expectObservable(source.pipe(heartbeat(3, onBeat, options))).toBe('---#');
      expectSubscriptions(source.subscriptions).toBe('^--!');
    }));
});

describeMarbles('deadline', (marbles) => {
  operatorCases(
    marbles,
    (options) => deadline('1h', options),
    (options) => deadline(6, options),
  );

  const timeout = expect.objectContaining({ name: 'TimeoutError', cause: 'why' });

  it.each([
    [5, '          ---a-b-#', '--^----!'],
    [new Date(4), '---a#', '   --^-!'],
  ])('errors at %o', (when, expected, subscription) =>
    marbles(({ cold, expectObservable, expectSubscriptions, options }) => {
      const source = cold('-a-b---c|');
      expectObservable(source.pipe(deadline(when, { cause: 'why', ...options })), '--^').toBe(
        expected,
        undefined,
        timeout,
      );
      expectSubscriptions(source.subscriptions).toBe(subscription);
    }),
  );

  it('does not subscribe when the time has passed', () =>
    marbles(({ cold, expectObservable, expectSubscriptions, options }) => {
      const source = cold('a');
      expectObservable(source.pipe(deadline(new Date(-1), { cause: 'why', ...options }))).toBe('#', undefined, timeout);
      expectSubscriptions(source.subscriptions).toBe([]);
    }));
});

describeMarbles('takeUntilAborted', (marbles) => {
  operatorCases(marbles, () => takeUntilAborted(new AbortController().signal));

  it('completes on abort, or at once if that was earlier', () =>
    marbles(({ cold, expectObservable, expectSubscriptions }) => {
      const controller = new AbortController();
      cold('----x').subscribe(() => controller.abort());
      const source = cold('-a-b-c');
      const output = source.pipe(takeUntilAborted(controller.signal));
      expectObservable(output).toBe('          -a-b|');
      expectObservable(output, '------^').toBe('------|');
      expectSubscriptions(source.subscriptions).toBe('^---!');
    }));
});
