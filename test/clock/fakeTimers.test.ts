import { take } from 'rxjs';
import { jitter, skipMissed, timeoutSwitch, wallClockTick } from 'rxtick';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { startNode } from '../support/runNode.js';

const HOUR = 3_600_000;
const utc = { timeZone: 'UTC' };
const listen = (source) => {
  const seen = [];
  return { seen, subscription: source.subscribe((value) => seen.push(value)) };
};

afterEach(() => vi.useRealTimers());

describe.each([
  ['all of them', {}],
  ['a real performance.now', { toFake: ['Date', 'setTimeout', 'clearTimeout', 'setInterval', 'clearInterval'] }],
])("Vitest's fake timers, with %s", (_, config) => {
  it('drive the pipeline, and none is left after unsubscribing', async () => {
    vi.useFakeTimers({ now: Date.parse('2027-01-04T07:59Z'), ...config });
    const work = ({ index }) => new Promise((resolve) => setTimeout(resolve, [1000, HOUR][index]));
    const { seen, subscription } = listen(
      wallClockTick('*/5 9-17 * * mon-fri', { timeZone: 'Europe/Berlin' }).pipe(
        skipMissed(),
        jitter('10s'),
        timeoutSwitch(work, '2m'),
      ),
    );
    await vi.advanceTimersByTimeAsync(10 * 60_000);
    subscription.unsubscribe();
    expect(seen.map((run) => [run.status, run.durationMs])).toEqual([
      ['ok', 1000],
      ['timeout', 120_000],
    ]);
    expect(vi.getTimerCount()).toBe(1); // the work's own
  });
});

describe("the clock of Vitest's fake timers", () => {
  it('holds no timer before subscription, then one each', () => {
    vi.useFakeTimers({ now: 0 });
    const ticks = wallClockTick('1h', utc);
    expect(vi.getTimerCount()).toBe(0);
    const subscriptions = [1, 2, 3].map(() => ticks.subscribe());
    vi.advanceTimersByTime(2 * HOUR);
    expect(vi.getTimerCount()).toBe(3);
    subscriptions.forEach((subscription) => subscription.unsubscribe());
    expect(vi.getTimerCount()).toBe(0);
  });

  it('can be run to the end, or to the next tick', () => {
    vi.useFakeTimers({ now: 0 });
    const { seen } = listen(wallClockTick('@yearly', utc).pipe(take(2)));
    vi.runAllTimers();
    const next = listen(wallClockTick('5m', utc).pipe(take(1)));
    vi.advanceTimersToNextTimer();
    expect([seen.length, next.seen.length]).toEqual([2, 1]);
  });

  it('takes setSystemTime for a jump, when the timers next advance', () => {
    vi.useFakeTimers({ now: 0 });
    const { seen, subscription } = listen(wallClockTick('1h', utc));
    vi.setSystemTime(2.5 * HOUR);
    expect(seen).toEqual([]);
    vi.advanceTimersByTime(1);
    subscription.unsubscribe();
    expect(seen.map((tick) => tick.scheduledAt)).toEqual([HOUR, 2 * HOUR]);
  });

  it.each([
    ['2.9 h repeats nothing', 2.9, undefined, [9]],
    ['3.1 h is a correction, measured from when it happened', 3.1, undefined, [9, 9]],
    ['3.1 h repeats nothing with a longer resyncAfter', 3.1, '4h', [9]],
  ])('set back at 11:00 by %s', (_, hours, resyncAfter, expected) => {
    vi.useFakeTimers({ now: 8 * HOUR });
    const { seen, subscription } = listen(wallClockTick('0 9 * * *', { ...utc, resyncAfter }));
    vi.advanceTimersByTime(3 * HOUR);
    vi.setSystemTime((11 - hours) * HOUR);
    vi.advanceTimersByTime(4 * HOUR);
    subscription.unsubscribe();
    expect(seen.map((tick) => tick.scheduledAt / HOUR)).toEqual(expected);
  });

  it('keeps watching when a subscription is left behind on earlier fake timers', () => {
    vi.useFakeTimers({ now: 0 });
    const leftBehind = wallClockTick('1d', utc).subscribe();
    vi.useRealTimers();
    vi.useFakeTimers({ now: 0 });
    const { seen, subscription } = listen(wallClockTick('1h', utc));
    vi.setSystemTime(HOUR);
    vi.advanceTimersByTime(1000);
    [subscription, leftBehind].forEach((each) => each.unsubscribe());
    expect(seen).toHaveLength(1);
  });
});

it("Jest's fake timers drive the CommonJS build", async () => {
  const config = JSON.stringify({ testMatch: ['**/*.spec.cjs'], roots: ['test/jest'], transform: {} });
  const { stdout, stderr } = await startNode(['node_modules/jest/bin/jest.js', '--config', config, '--json']).done;
  expect(JSON.parse(stdout), stderr).toMatchObject({ numPassedTests: 1, success: true });
});
