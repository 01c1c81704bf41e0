// The ways of faking time that are not built on Sinon. test/runners plays a longer scenario in the real runners.
import { firstValueFrom } from 'rxjs';
import { clockJumps, intervalTick, sleep, wallClockTick } from 'rxtick';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { startNode } from '../support/runNode.js';
import { HOUR, utc } from '../support/schedules.js';

afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
  vi.unstubAllGlobals();
});

describe.concurrent('a minute passes under', () => {
  const play = async (way) => {
    // Node 20 warns that its mock timers are experimental.
    const { code, stdout, stderr } = await startNode(['test/clock/programs/fakeTime.js', way]).done;
    expect(code, stderr).toBe(0);
    return JSON.parse(stdout);
  };
  const elapsed = { intervals: 6, run: 'timeout', slept: true };

  it.each([
    'node:test, in one step',
    'node:test, with Date and setTimeout',
    'a home-made fake with Date',
    'a fake whose clock is true, as in Bun',
    'VirtualClock under node:test',
  ])('%s', async (way) => expect(await play(way)).toEqual({ ...elapsed, wallClock: 3 }));

  // The wall clock is real here, so it has no certain number of ticks.
  it.each([
    'node:test, with setTimeout alone',
    "a mock function, as in Jest's legacy timers",
    'a fake beside the global jasmine',
  ])('%s', async (way) => expect(await play(way)).toEqual({ ...elapsed, wallClock: expect.any(Number) }));
});

describe('with real timers', () => {
  it.each([[['Date']], [['Date', 'performance']]])('elapsed time stays real when %j is faked', async (toFake) => {
    vi.useFakeTimers({ now: 0, toFake });
    const hour = vi.fn();
    const subscription = intervalTick('1h').subscribe(hour);
    vi.setSystemTime(5 * HOUR);
    expect(await sleep(20)).toBe(true);
    subscription.unsubscribe();
    expect(hour).not.toHaveBeenCalled();
  });

  it('a spy on setTimeout changes no wait', async () => {
    vi.spyOn(globalThis, 'setTimeout');
    const { scheduledAt, firedAt } = await firstValueFrom(wallClockTick(20));
    expect([scheduledAt % 20, firedAt >= scheduledAt, await sleep(5)]).toEqual([0, true, true]);
  });
});

// Only the watch's own timer and the two clocks are under the test's control, so rxtick takes this for the real clock.
describe('the jump watch', () => {
  function controlWatch() {
    vi.useFakeTimers({ now: 0, toFake: ['setInterval', 'clearInterval'] });
    const { clock } = setInterval;
    let lead = 0;
    vi.spyOn(performance, 'now').mockImplementation(() => clock.now);
    vi.spyOn(Date, 'now').mockImplementation(() => clock.now + lead);
    return (byMs) => void (lead += byMs);
  }

  it.each([0, 1, 500, 999])('notices a jump within a second, %i ms after it began to look', async (start) => {
    const jump = controlWatch();
    const seen = [];
    const subscription = wallClockTick('1h', utc).subscribe((tick) => seen.push(tick.scheduledAt));
    await vi.advanceTimersByTimeAsync(start);
    jump(2.5 * HOUR);
    await vi.advanceTimersByTimeAsync(1000);
    subscription.unsubscribe();
    expect([seen, vi.getTimerCount()]).toEqual([[HOUR, 2 * HOUR], 0]);
  });

  it('reports 200 ms, also when they come in smaller steps', async () => {
    const jump = controlWatch();
    const seen = [];
    const subscription = clockJumps().subscribe(({ byMs }) => seen.push(byMs));
    for (const byMs of [199, 1, -200]) {
      jump(byMs);
      await vi.advanceTimersByTimeAsync(1000);
    }
    subscription.unsubscribe();
    expect(seen).toEqual([200, -200]);
  });

  it('takes no pause between its readings of the two clocks for a jump', async () => {
    controlWatch();
    const onJump = vi.fn();
    const subscription = clockJumps().subscribe(onJump);
    vi.mocked(performance.now).mockImplementationOnce(() => Date.now() - 500);
    await vi.advanceTimersByTimeAsync(2000);
    subscription.unsubscribe();
    expect(onJump).not.toHaveBeenCalled();
  });

  it('reports nothing when a crowd leaves, and still looks for those who remain', async () => {
    const jump = controlWatch();
    const seen = [];
    const crowd = Array.from({ length: 320 }, () => clockJumps().subscribe(({ byMs }) => seen.push(byMs)));
    crowd.forEach((subscription, i) => i % 32 && subscription.unsubscribe());
    await vi.advanceTimersByTimeAsync(1000);
    jump(HOUR);
    await vi.advanceTimersByTimeAsync(1000);
    crowd.forEach((subscription) => subscription.unsubscribe());
    expect(seen).toEqual(Array(10).fill(HOUR));
  });

  it('still looks when one listener ends another at a jump', async () => {
    const jump = controlWatch();
    const onJump = vi.fn(() => second.unsubscribe());
    const first = clockJumps().subscribe(onJump);
    const second = clockJumps().subscribe();
    for (const count of [1, 2]) {
      jump(HOUR);
      await vi.advanceTimersByTimeAsync(1000);
      expect(onJump).toHaveBeenCalledTimes(count);
    }
    first.unsubscribe();
  });

  it('still looks when an error tracker has wrapped setTimeout', async () => {
    const jump = controlWatch();
    const unwrapped = setTimeout;
    vi.stubGlobal('setTimeout', (...args) => unwrapped(...args));
    const seen = [];
    const subscription = clockJumps().subscribe(({ byMs }) => seen.push(byMs));
    jump(HOUR);
    await vi.advanceTimersByTimeAsync(1000);
    subscription.unsubscribe();
    expect(seen).toEqual([HOUR]);
  });
});
