import { asyncScheduler, count, map, range, take } from 'rxjs';
import { jitter, wallClockTick } from 'rxtick';
import { expect, it } from 'vitest';
import { describeMarbles, tick } from './marbles.js';
import { operatorCases } from './operatorCases.js';

describeMarbles('jitter', (marbles) => {
  operatorCases(
    marbles,
    (options) => jitter(0, options),
    (options) => (source) =>
      source.pipe(
        map(() => 'x'),
        jitter(4, { seed: 1, ...options }),
      ),
  );

  /** How long after its time each of 200 ticks comes out. */
  function delays(period, max, jitterOptions) {
    const seen = [];
    marbles(({ options }) => {
      const clock = options.scheduler ?? asyncScheduler;
      wallClockTick(period, options)
        .pipe(take(200), jitter(max, { ...jitterOptions, ...options }))
        .subscribe(({ scheduledAt, index }) => seen.push({ index, delay: clock.now() - scheduledAt }));
    });
    expect(seen.map(({ index }) => index)).toEqual([...Array(200).keys()]);
    return seen.map(({ delay }) => delay);
  }

  it('uses the whole range from 0 to max', () => {
    expect(new Set(delays(10, 4, { seed: 1 }))).toEqual(new Set([0, 1, 2, 3, 4]));
  });

  it('keeps order and bound when max is longer than the period', () => {
    expect(Math.max(...delays(10, 100, { seed: 1 }))).toBeLessThanOrEqual(100);
  });

  it('repeats with a seed, and only then', () => {
    expect(delays(100, 50, { seed: 'a' })).toEqual(delays(100, 50, { seed: 'a' }));
    expect(delays(100, 50, { seed: 'a' })).not.toEqual(delays(100, 50, { seed: 'b' }));
    expect(delays(100, 50, {})).not.toEqual(delays(100, 50, {}));
  });

  it('gives each key one delay', () => {
    const [first, again, other] = ['web-1', 'web-1', 'web-2'].map((key) => new Set(delays('1h', '1m', { key })));
    expect(first.size).toBe(1);
    expect(again).toEqual(first);
    expect(other).not.toEqual(first);
  });

  it('takes off what a tick is late already, and delays other values in full', () => {
    const [delay] = delays('1h', '1m', { key: 'web-1' });
    marbles(({ cold, expectObservable, options }) => {
      const delayed = (value) =>
        cold('(a|)', { a: value }).pipe(
          jitter('1m', { key: 'web-1', ...options }),
          map(() => 'x'),
        );
      expectObservable(delayed(null)).toBe(`${delay}ms (x|)`);
      expectObservable(delayed(tick(-7))).toBe(`${delay - 7}ms (x|)`);
      expectObservable(delayed(tick(-60_000))).toBe('(x|)');
      expectObservable(delayed(tick(1e9))).toBe(`${delay}ms (x|)`);
    });
  });

  it('lets go of the source and of what waits, on unsubscribing or an error', () =>
    marbles(({ cold, expectObservable, expectSubscriptions, options }) => {
      const source = cold('a----');
      const held = jitter('1h', { key: 'web-1', ...options });
      expectObservable(source.pipe(held), '^-!').toBe('');
      expectSubscriptions(source.subscriptions).toBe('^-!');
      expectObservable(cold('a-#').pipe(held)).toBe('--#');
    }));

  it('releases a large burst without overflowing the stack', () =>
    marbles(({ options, flush }) => {
      let total;
      range(50_000)
        .pipe(jitter(10, { seed: 1, ...options }), count())
        .subscribe((n) => (total = n));
      flush();
      expect(total).toBe(50_000);
    }));
});
