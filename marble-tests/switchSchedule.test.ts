import { BehaviorSubject, map, Observable, of, take, tap } from 'rxjs';
import { every, switchSchedule } from 'rxtick';
import { expect, it } from 'vitest';
import { describeMarbles, indexes } from './marbles.js';

const listed = (...times) => ({ next: (after) => times.find((time) => time > after) });
const schedules = { 3: 3, 4: '4ms', 5: every(5), n: listed(), o: listed(2), l: listed(7, 9), x: 'soon' };
const refusal = expect.objectContaining({ name: 'ScheduleError' });

describeMarbles('switchSchedule', (marbles) => {
  // prettier-ignore
  it.each([
    ['follows each schedule from its arrival',
      '4---------3---------',
      '----0---1---2--3--4-'],
    ['emits the tick that is due at the change, once',
      '4-----------3-------',
      '----0---1---2--3--4-'],
    ["leaves out the new schedule's occurrence at the change itself",
      '4--------3----------',
      '----0---1---2--3--4-'],
    ['is not disturbed by the same schedule again and again',
      '44444444444444444444',
      '----0---1---2---3---'],
    ['takes the last of several that come together',
      '4----(n35)----------',
      '----0-----1----2----'],
    ['has no tick before the first schedule',
      '-------4------------',
      '--------0---1---2---'],
    ['waits for another schedule when one has run out',
      'o----------4--------',
      '--0---------1---2---'],
    ['stops ticking for a schedule that has no occurrence',
      '4----n-------3------',
      '----0----------1--2-'],
  ])('%s', (_, changes, expected) =>
    marbles(({ cold, expectObservable, expectSubscriptions, options }) => {
      const source = cold(changes, schedules);
      const listen = '^-------------------!';
      expectObservable(source.pipe(switchSchedule(options), indexes()), listen).toBe(expected);
      expectSubscriptions(source.subscriptions).toBe(listen);
    }),
  );

  // prettier-ignore
  it.each([
    ['goes on with the last schedule',
      '4|',
      '----0---1---2',
      '^!'],
    ['completes with the last occurrence of the last schedule',
      '4----l|',
      '----0--1-(2|)',
      '^-----!'],
    ['completes with the schedules if the last has run out',
      'o----|',
      '--0--|',
      '^----!'],
    ['completes if no schedule came',
      '--|',
      '--|',
      '^-!'],
    ['mirrors an error',
      '4----#',
      '----0#',
      '^----!'],
  ])('%s', (_, changes, expected, subscription) =>
    marbles(({ cold, expectObservable, expectSubscriptions, options }) => {
      const source = cold(changes, schedules);
      expectObservable(source.pipe(switchSchedule(options), indexes()), '^------------!').toBe(expected);
      expectSubscriptions(source.subscriptions).toBe(subscription);
    }),
  );

  it.each([
    ['-x---4', '-#', '    ^!'],
    ['4----x', '----0#', '^----!'],
  ])('errors at the bad schedule in %s', (changes, expected, subscription) =>
    marbles(({ cold, expectObservable, expectSubscriptions, options }) => {
      const source = cold(changes, schedules);
      expectObservable(source.pipe(switchSchedule(options), indexes())).toBe(expected, undefined, refusal);
      expectSubscriptions(source.subscriptions).toBe(subscription);
    }),
  );

  it('describes each tick, with the nextAt that was known when it fired', () =>
    marbles(({ cold, expectObservable, options }) => {
      expectObservable(cold('4----l|', schedules).pipe(switchSchedule(options))).toBe('----a--b-(c|)', {
        a: { scheduledAt: 4, firedAt: 4, nextAt: 8, index: 0, missed: 0 },
        b: { scheduledAt: 7, firedAt: 7, nextAt: 9, index: 1, missed: 0 },
        c: { scheduledAt: 9, firedAt: 9, nextAt: undefined, index: 2, missed: 0 },
      });
    }));

  it('applies immediate and since to the first schedule only', () =>
    marbles(({ cold, expectObservable, options }) => {
      const source = cold('-l---------5----', { ...schedules, l: listed(0, 7) });
      const expected = '   -(ab)--c-------d';
      const ticks = source.pipe(
        switchSchedule({ immediate: true, since: -1, ...options }),
        map(({ scheduledAt }) => scheduledAt),
      );
      expectObservable(ticks, '16ms !').toBe(expected, { a: 0, b: 1, c: 7, d: 15 });
    }));

  it('applies the other options to every schedule', () =>
    marbles(({ cold, expectObservable, options }) => {
      const ticks = cold('4------3', schedules).pipe(switchSchedule({ offset: 2, ...options }), indexes());
      expectObservable(ticks, '^-----------!').toBe('--0---1-2--3');
    }));

  it('takes a schedule that its own subscriber sends', () =>
    marbles(({ expectObservable, options }) => {
      const period = new BehaviorSubject(2);
      const slowingDown = period.pipe(
        switchSchedule(options),
        tap(() => period.next(period.value * 2)),
      );
      expectObservable(slowingDown.pipe(indexes(), take(4))).toBe('--0-1---2-------(3|)');
    }));

  it('stops a synchronous source when no more is wanted', () =>
    marbles(({ expectObservable, flush, options }) => {
      let produced = 0;
      const source = new Observable((subscriber) => {
        while (!subscriber.closed && produced++ < 100) subscriber.next(4);
      });
      expectObservable(source.pipe(switchSchedule({ immediate: true, ...options }), indexes(), take(1))).toBe('(0|)');
      flush();
      expect(produced).toBe(1);
    }));

  it('keeps the schedule and the index apart for each use', () =>
    marbles(({ expectObservable, options }) => {
      const operator = switchSchedule(options);
      expectObservable(of(3).pipe(operator, indexes(), take(2))).toBe('---0--(1|)');
      expectObservable(of(4).pipe(operator, indexes(), take(2))).toBe('----0---(1|)');
    }));
});
