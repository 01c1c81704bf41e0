import { asyncScheduler, debounceTime, delay, interval, NEVER, of, shareReplay, Subject, take, timestamp } from 'rxjs';
import { backoff, clockJumps, jitter, sleep, timeoutSwitch, wallClockTick } from 'rxtick';
import { VirtualClock, WallClockTestScheduler } from 'rxtick/testing';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { HOUR, MINUTE, utc } from '../support/schedules.js';

const record = (source) => {
  const seen = [];
  source.subscribe((value) => seen.push(value));
  return seen;
};
const isReal = () => Math.abs(asyncScheduler.now() - Date.now()) < MINUTE;

afterEach(() => vi.useRealTimers());

describe('VirtualClock.run', () => {
  it('drives a whole job that names no scheduler, also one built before it', async () => {
    const work = ({ index }) => (index === 0 ? NEVER : Promise.reject(new Error('down')));
    const job = wallClockTick('1h', utc).pipe(
      take(2),
      jitter('1m'),
      timeoutSwitch(work, { timeout: '5m', retry: backoff({ count: 2, delay: '10s' }) }),
    );
    const runs = await new VirtualClock().run(async (clock) => {
      const seen = record(job);
      await clock.advanceBy('3h');
      return seen;
    });
    expect(runs.map(({ status, durationMs }) => [status, durationMs])).toEqual([
      ['timeout', 5 * MINUTE],
      ['failed', 30_000],
    ]);
  });

  it('covers a policy when the clock was passed to the source only', () =>
    new VirtualClock().run(async (scheduler) => {
      const runs = record(wallClockTick('1h', { ...utc, scheduler }).pipe(timeoutSwitch(() => NEVER, '5m')));
      await scheduler.advanceBy('65m');
      expect(runs).toMatchObject([{ status: 'timeout', startedAt: HOUR }]);
    }));

  it("drives RxJS's own time operators", () =>
    new VirtualClock({ startAt: HOUR }).run(async (clock) => {
      const typed = new Subject();
      const replayed = typed.pipe(shareReplay({ windowTime: 25 }));
      const sources = [interval(10).pipe(take(2)), of('late').pipe(delay(15)), replayed.pipe(debounceTime(5))];
      const seen = sources.map((source) => record(source.pipe(timestamp())));
      typed.next('key');
      await clock.advanceBy(30);
      expect(seen.map((values) => values.map(({ timestamp }) => timestamp - HOUR))).toEqual([[10, 20], [15], [5]]);
      expect(record(replayed)).toEqual([]);
    }));

  it('tells the default clock of jumps, and keeps elapsed time apart from them', () =>
    new VirtualClock().run(async (clock) => {
      const jumps = record(clockJumps());
      const woke = vi.fn();
      void sleep('1h').then(woke);
      await clock.suspend('2h');
      expect([jumps, woke.mock.calls]).toEqual([[{ at: 2 * HOUR, byMs: 2 * HOUR }], []]);
    }));

  it('leaves Date, setTimeout and a scheduler that was passed alone', () =>
    new VirtualClock().run(async (clock) => {
      const other = new VirtualClock();
      void sleep('1h', { scheduler: other });
      await new Promise((resolve) => setTimeout(resolve, 1));
      expect([Date.now() > 1e12, clock.pending, other.pending]).toEqual([true, 0, 1]);
    }));

  it.each([
    ['returns', () => 'result'],
    ['resolves', async () => 'result'],
    ['throws', () => expect.fail('result')],
    ['rejects', async () => expect.fail('result')],
  ])('gives real time back when the callback %s', async (_, callback) => {
    const clock = new VirtualClock();
    expect(await clock.run(callback).catch(({ message }) => message)).toBe('result');
    const slept = sleep(1);
    expect([isReal(), clock.pending, record(of(0).pipe(timestamp()))[0].timestamp > 1e12]).toEqual([true, 0, true]);
    await slept;
  });

  it('nests, also around marbles', () =>
    new VirtualClock({ startAt: 1 }).run(async () => {
      expect(await new VirtualClock({ startAt: 2 }).run(() => asyncScheduler.now())).toBe(2);
      new WallClockTestScheduler((a, b) => expect(a).toEqual(b), { startAt: 3 }).run(({ expectObservable }) => {
        expectObservable(of('a').pipe(delay(2))).toBe('--(a|)');
        expect(asyncScheduler.now()).toBe(3);
      });
      expect(asyncScheduler.now()).toBe(1);
    }));

  it('keeps a later test virtual when an earlier one ends during it', async () => {
    let endFirst;
    const first = new VirtualClock({ startAt: 1 }).run(() => new Promise((resolve) => (endFirst = resolve)));
    await new VirtualClock({ startAt: 2 }).run(async () => {
      endFirst();
      await first;
      expect(asyncScheduler.now()).toBe(2);
    });
    expect(isReal()).toBe(true);
  });

  it('wins over fake timers', () => {
    vi.useFakeTimers();
    return new VirtualClock().run(async (clock) => {
      const ticks = record(wallClockTick('1h', utc));
      await clock.advanceBy('2h');
      expect([ticks.length, vi.getTimerCount()]).toEqual([2, 0]);
    });
  });

  it('refuses a callback that is no function', async () => {
    const refusal = { name: 'ScheduleError', message: expect.stringMatching(/^callback/) };
    await expect(new VirtualClock().run(Promise.resolve())).rejects.toMatchObject(refusal);
    expect(isReal()).toBe(true);
  });
});
