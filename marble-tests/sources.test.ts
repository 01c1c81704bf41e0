import { map, of, take } from 'rxjs';
import { clockJumps, fixedDelay, intervalTick, manualTick, switchSchedule, wallClockTick } from 'rxtick';
import { expect, it } from 'vitest';
import { describeMarbles, indexes, letters } from './marbles.js';

describeMarbles('intervalTick', (marbles) => {
  it.each([
    [4, {}, '                                ------0---1---2'],
    [4, { immediate: true }, '               --0---1---2---3'],
    [4, { delay: 1 }, '                      ---0---1---2---'],
    [4, { delay: 0 }, '                      --0---1---2---3'],
    [4, { delay: 0, immediate: true }, '     --0---1---2---3'],
    [4, { delay: 2, immediate: true }, '     --0-1---2---3--'],
    [[1, 2, 4], {}, '                        ---0-1---2---3-'],
    [2.4, {}, '                              ----0--1-2--3-4'],
  ])('%j with %j counts from the subscription', (period, config, expected) =>
    marbles(({ expectObservable, options }) => {
      expectObservable(intervalTick(period, { ...config, ...options }).pipe(indexes()), '--^------------!').toBe(
        expected,
      );
    }),
  );

  it('gives the same ticks with unref, which a scheduler ignores', () =>
    marbles(({ expectObservable, options }) => {
      const unref = { unref: true, ...options };
      const a = { scheduledAt: 3, firedAt: 3, nextAt: 6, index: 0, missed: 0 };
      for (const ticks of [intervalTick(3, unref), wallClockTick(3, unref), of(3).pipe(switchSchedule(unref))])
        expectObservable(ticks.pipe(take(1))).toBe('---(a|)', { a });
    }));

  it('describes each tick in epoch time', () =>
    marbles(({ expectObservable, options }) => {
      const a = { scheduledAt: 5, firedAt: 5, nextAt: 8, index: 0, missed: 0 };
      expectObservable(intervalTick(3, options).pipe(take(1)), '--^').toBe('-----(a|)', { a });
    }));

  const periods = (jitter) => {
    const found = [];
    marbles(({ options }) =>
      intervalTick(10, { jitter, ...options })
        .pipe(take(300))
        .subscribe((tick) => found.push(tick.nextAt - tick.firedAt)),
    );
    return found;
  };

  it.each([
    ['add', [10, 11, 12]],
    ['sub', [8, 9, 10]],
    ['avg', [9, 10, 11]],
  ])('jitter mode %s gives periods of %j', (mode, expected) =>
    expect(new Set(periods({ amount: 2, mode, seed: 1 }))).toEqual(new Set(expected)),
  );

  it('never jitters a period away, and repeats with a seed', () => {
    expect(Math.min(...periods({ amount: 10, mode: 'sub', seed: 1 }))).toBe(1);
    expect(periods({ amount: 5, seed: 1 })).toEqual(periods({ amount: 5, seed: 1 }));
    expect(periods({ amount: 5 })).not.toEqual(periods({ amount: 5 }));
  });
});

describeMarbles('manualTick', (marbles) => {
  it('is hot, and counts for each subscriber', () =>
    marbles(({ cold, expectObservable, options }) => {
      const manual = manualTick(options);
      cold('-x--y').subscribe((letter) => manual.tick(letter === 'y' ? new Date(100) : undefined));
      const a = { scheduledAt: 1, firedAt: 1, nextAt: undefined, index: 0, missed: 0 };
      const b = { ...a, scheduledAt: 100, firedAt: 4 };
      expectObservable(manual, '^').toBe('  -a--b', { a, b: { ...b, index: 1 } });
      expectObservable(manual, '--^').toBe('----b', { b });
    }));
});

describeMarbles('clockJumps', (marbles) => {
  it('is silent on a clock that cannot jump', () =>
    marbles(({ expectObservable, options }) => expectObservable(clockJumps(options)).toBe('-')));
});

describeMarbles('fixedDelay', (marbles) => {
  it('pauses from the end of each run, however it ended', () =>
    marbles(({ cold, expectObservable, expectSubscriptions, options }) => {
      const works = [cold('--|'), cold('#'), cold('-')];
      const runs = fixedDelay(({ index }) => works[index], 3, { timeout: 4, ...options });
      expectObservable(runs.pipe(letters(), take(3))).toBe('--o--f------(t|)');
      expectSubscriptions(works[2].subscriptions).toBe('    --------^---!');
    }));

  it('goes on after synchronous work', () =>
    marbles(({ expectObservable, options }) => {
      expectObservable(
        fixedDelay((tick) => tick.scheduledAt, 2, options).pipe(map((run) => `${run.value}`)),
        '^----!',
      ).toBe('0-2-4');
    }));

  it('stops at until: at once in a pause, after the run otherwise, or when drained', () =>
    marbles(({ cold, expectObservable, options }) => {
      const stopped = (until, drain) =>
        fixedDelay(() => cold('----|'), 5, { until: cold(until), drain, ...options }).pipe(letters());
      expectObservable(stopped('------x')).toBe('----o-|');
      expectObservable(stopped('-x')).toBe('     ----(o|)');
      expectObservable(stopped('-x', 1)).toBe('  --(c|)');
    }));
});
