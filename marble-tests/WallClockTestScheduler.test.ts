import { asyncScheduler, count, delay, map, NEVER, take, timer } from 'rxjs';
import { clockJumps, deadline, intervalTick, skipMissed, timeoutSwitch, wallClockTick } from 'rxtick';
import { WallClockTestScheduler } from 'rxtick/testing';
import { expect, it } from 'vitest';
import { indexes } from './marbles.js';

const startingAt = (startAt) =>
  new WallClockTestScheduler((actual, expected) => expect(actual).toEqual(expected), { startAt });
const start = Date.parse('2027-01-01');

it('plays a DST night', () =>
  startingAt('2027-10-31T02:00+02:00').run(({ expectObservable }) => {
    const ticks = wallClockTick('30 2 * * *', { timeZone: 'Europe/Berlin', fold: 'both' });
    expectObservable(ticks.pipe(indexes(), take(2))).toBe('30m 0 3599999ms (1|)');
  }));

it('plays a clock set back', () =>
  startingAt(start)
    .jumpAt(6, -3)
    .run(({ expectObservable }) => {
      expectObservable(wallClockTick(4).pipe(indexes(), take(2))).toBe('----0------(1|)');
      expectObservable(intervalTick(4).pipe(indexes(), take(2))).toBe(' ----0---(1|)');
      expectObservable(clockJumps()).toBe('                             ------j', { j: { at: start + 3, byMs: -3 } });
    }));

it('counts the frame of a jump from 0, also when it is planned later', () => {
  const scheduler = startingAt(start);
  scheduler.run(({ expectObservable }) => {
    timer(4).subscribe(() => {
      scheduler.jumpAt(6, 10);
      expect(() => scheduler.jumpAt(3, 10)).toThrow('has passed');
    });
    expectObservable(clockJumps()).toBe('------j', { j: { at: start + 16, byMs: 10 } });
  });
});

it('plays a sleep', () =>
  startingAt(start)
    .sleepAt(5, '8h')
    .run(({ expectObservable }) => {
      const missed = wallClockTick('1m').pipe(
        skipMissed(),
        map((tick) => tick.missed),
        take(1),
      );
      expectObservable(missed).toBe('-----(m|)', { m: 479 });
      expectObservable(
        intervalTick(8).pipe(
          map((tick) => tick.scheduledAt),
          take(1),
        ),
      ).toBe('--------(t|)', { t: start + 8 * 3_600_000 + 8 });
    }));

it('lets a jump move a Date, but no duration or timeout', () =>
  startingAt(start)
    .jumpAt(2, '1h')
    .run(({ cold, expectObservable }) => {
      expectObservable(NEVER.pipe(deadline(new Date(start + 5)))).toBe('--#', undefined, expect.anything());
      expectObservable(NEVER.pipe(deadline(5))).toBe('-----#', undefined, expect.anything());
      expectObservable(
        cold('a').pipe(
          timeoutSwitch(() => NEVER, 5),
          map((run) => run.durationMs),
        ),
      ).toBe('-----d', { d: 5 });
    }));

it("keeps RxJS's own timers and subscription logs in frames, whichever way the clock jumps", () =>
  startingAt(start)
    .jumpAt(1, '-1d')
    .jumpAt(3, '2d')
    .run(({ cold, expectObservable, expectSubscriptions }) => {
      const source = cold('a-b|');
      expectObservable(source.pipe(delay(4))).toBe('----a-(b|)');
      expectSubscriptions(source.subscriptions).toBe('^--!');
      expectObservable(timer(new Date(start + 2))).toBe('--(a|)', { a: 0 });
    }));

it('works when injected outside run mode, and puts the default scheduler back after it', () => {
  const scheduler = startingAt(start).sleepAt(5, 20);
  const seen = [];
  wallClockTick(10, { scheduler })
    .pipe(take(2))
    .subscribe((tick) => seen.push(tick.firedAt - start));
  scheduler.flush();
  expect(seen).toEqual([25, 25]);

  expect(() => scheduler.run(() => expect.fail('inside'))).toThrow('inside');
  expect(Math.abs(asyncScheduler.now() - Date.now())).toBeLessThan(60_000);
});

it('plays a year of minutes with a flat stack and one pending action', () => {
  const scheduler = startingAt(start);
  let mostPending = 0;
  scheduler.run(({ expectObservable }) => {
    const ticks = wallClockTick('* * * * *', { timeZone: 'Europe/Berlin' }).pipe(take(525_600));
    const watched = ticks.pipe(map(() => (mostPending = Math.max(mostPending, scheduler.actions.length))));
    expectObservable(watched.pipe(count())).toBe('525600m (n|)', { n: 525_600 });
  });
  expect(mostPending).toBeLessThanOrEqual(1);
});
