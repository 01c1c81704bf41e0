import { asyncScheduler, materialize, Observable, Subject, take } from 'rxjs';
import { expect, it } from 'vitest';
import { tick } from './marbles.js';

/**
 * The cases that every operator shares. `make(options)` gives the operator, set up to answer each tick at once with that
 * tick. `makeStateful(options, cold)` gives it set up to wait, hold or count, if it can.
 */
export function operatorCases(marbles, make, makeStateful = make) {
  const values = { a: tick(1), b: tick(3), c: tick(5) };

  it.each([
    ['an empty source', '--|', '^-!'],
    ['a source that never ends', '---', '^-------!'],
    ['an error', '--#', '^-!'],
    ['an error after values', '-a-b-#', '^----!'],
  ])('mirrors %s', (_, diagram, subscription) =>
    marbles(({ cold, expectObservable, expectSubscriptions, options }) => {
      const source = cold(diagram, values);
      expectObservable(source.pipe(make(options)), '^-------!').toBe(diagram, values);
      expectSubscriptions(source.subscriptions).toBe(subscription);
    }),
  );

  it('unsubscribes from the source early', () =>
    marbles(({ cold, expectObservable, expectSubscriptions, options }) => {
      const source = cold('-a-b-c|', values);
      const leave = '      ^---!';
      expectObservable(source.pipe(make(options)), leave).toBe('-a-b', values);
      expectSubscriptions(source.subscriptions).toBe(leave);
    }));

  it('stops a synchronous source when no more is wanted', () =>
    marbles(({ expectObservable, flush, options }) => {
      let produced = 0;
      const source = new Observable((subscriber) => {
        while (!subscriber.closed && produced++ < 100) subscriber.next(values.a);
      });
      expectObservable(source.pipe(make(options), take(3))).toBe('(aaa|)', values);
      flush();
      expect(produced).toBe(3);
    }));

  it('keeps the order when a subscriber feeds the source', () =>
    marbles(({ flush, options }) => {
      const source = new Subject();
      const seen = [];
      source.pipe(make(options), take(3)).subscribe((value) => {
        seen.push(value);
        if (seen.length === 1) [values.b, values.c].forEach((more) => source.next(more));
      });
      source.next(values.a);
      flush();
      expect(seen).toEqual([values.a, values.b, values.c]);
    }));

  it('can be used twice, and each subscription has its own state', () => {
    const late = tick(0, { firedAt: 10 });
    /** What three subscriptions see. The second begins during the first, and the third after both have left. */
    function play(isShared) {
      const seen = [[], [], []];
      marbles(({ cold, options }) => {
        const clock = options.scheduler ?? asyncScheduler;
        const build = () =>
          cold('-a-l-b-l-c-l', { ...values, l: late }).pipe(makeStateful(options, cold), materialize());
        const shared = build();
        [0, 3, 20].forEach((start, i) =>
          clock.schedule(() => {
            const subscription = (isShared ? shared : build()).subscribe(({ kind, value }) =>
              seen[i].push([clock.now(), kind, value]),
            );
            clock.schedule(() => subscription.unsubscribe(), 14);
          }, start),
        );
      });
      return seen;
    }
    const apart = play(false);
    expect(Math.min(...apart.map((events) => events.length))).toBeGreaterThan(0);
    expect(play(true)).toEqual(apart);
  });
}
