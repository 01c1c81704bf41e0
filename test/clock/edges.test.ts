import { intervalTick, sleep, wallClockTick } from 'rxtick';
import { VirtualClock } from 'rxtick/testing';
import { afterEach, expect, it, vi } from 'vitest';
import { realTime } from '../../src/clock/realTime.js';
import { HOUR, utc } from '../support/schedules.js';

afterEach(() => vi.useRealTimers());

it('notices each of several jumps', () =>
  new VirtualClock().run(async (clock) => {
    const onTick = vi.fn();
    wallClockTick('1h', utc).subscribe(onTick);
    for (const count of [1, 2, 3]) {
      await clock.suspend('1h');
      expect(onTick).toHaveBeenCalledTimes(count);
    }
  }));

it('ends no wait early, when the clock is set back or the wait is longer than one timer', () =>
  new VirtualClock().run(async (clock) => {
    const woke = [];
    for (const when of [new Date(HOUR), '40d']) void sleep(when).then(() => woke.push(clock.elapsed / HOUR));
    await clock.jump('-1h');
    await clock.advanceBy('41d');
    expect(woke).toEqual([2, 960]);
  }));

it.each([
  ['follow a jump of the wall clock', HOUR, HOUR + 20],
  ['stay evenly spaced when the two clocks differ by noise', 2, 20],
])('the times that intervalTick reports %s', (_, by, second) =>
  new VirtualClock().run(async (clock) => {
    const times = [];
    intervalTick(10).subscribe(({ scheduledAt }) => times.push(scheduledAt));
    await clock.advanceBy(10);
    await clock.jump(by);
    await clock.advanceBy(10);
    expect(times).toEqual([10, second]);
  }),
);

it('does not take setSystemTime for elapsed time', () => {
  vi.useFakeTimers({ now: 0 });
  const onTick = vi.fn();
  const subscription = intervalTick('1h').subscribe(onTick);
  vi.setSystemTime(5 * HOUR);
  vi.advanceTimersByTime(HOUR);
  subscription.unsubscribe();
  expect(onTick).toHaveBeenCalledOnce();
});

it('keeps real time real under fake timers', () => {
  const before = realTime.now();
  vi.useFakeTimers();
  vi.advanceTimersByTime(24 * HOUR);
  expect(realTime.now() - before).toSatisfy((ms) => ms >= 0 && ms < HOUR);
});
