import { getEventListeners } from 'node:events';
import fc from 'fast-check';
import { firstValueFrom, interval, NEVER, of, take } from 'rxjs';
import {
  backoff,
  clockJumps,
  deadlineSignal,
  fixedDelay,
  heartbeat,
  intervalTick,
  pauseWhen,
  sleep,
  takeUntilAborted,
  timeoutMerge,
  wallClockTick,
} from 'rxtick';
import { VirtualClock } from 'rxtick/testing';
import { describe, expect, it, vi } from 'vitest';
import { expectRefusal, HOUR, ms } from '../support/schedules.js';

const record = (source) => {
  const seen = [];
  source.subscribe((value) => seen.push(value));
  return seen;
};

describe('VirtualClock', () => {
  it('lets promises settle between timers', async () => {
    const scheduler = new VirtualClock();
    const woke = [];
    void (async () => {
      for (let i = 0; i < 3; i++) {
        await sleep(10, { scheduler });
        for (let hop = 0; hop < 100; hop++) await null;
        woke.push(scheduler.now());
      }
    })();
    await scheduler.advanceBy(25);
    expect([woke, scheduler.now(), scheduler.pending]).toEqual([[10, 20], 25, 1]);
  });

  it('keeps the two clocks apart', async () => {
    const scheduler = new VirtualClock({ startAt: '2027-01-01T09:00', timeZone: 'Asia/Tokyo' });
    const jumps = record(clockJumps({ scheduler }));
    await scheduler.advanceTo('2027-01-01T10:00');
    await scheduler.suspend('8h');
    await scheduler.jump('-2h');
    await scheduler.stall('1h');
    expect([scheduler.now(), scheduler.elapsed]).toEqual([ms('2027-01-01T08:00'), 2 * HOUR]);
    expect(jumps).toEqual([
      { at: ms('2027-01-01T09:00'), byMs: 8 * HOUR },
      { at: ms('2027-01-01T07:00'), byMs: -2 * HOUR },
    ]);
    expectRefusal(() => scheduler.advanceTo(0), /use jump/);
  });

  it('fires by time and then by arrival, without those that were cancelled', () =>
    fc.assert(
      fc.asyncProperty(
        fc.array(fc.record({ delay: fc.nat(20), cancel: fc.boolean() }), { maxLength: 60, size: 'max' }),
        async (timers) => {
          const clock = new VirtualClock();
          const fired = [];
          const actions = timers.map((timer) => clock.schedule(() => fired.push(timers.indexOf(timer)), timer.delay));
          timers.forEach(({ cancel }, i) => cancel && actions[i].unsubscribe());
          await clock.advanceBy(20);
          expect(fired).toEqual(
            [...timers.keys()].filter((i) => !timers[i].cancel).sort((a, b) => timers[a].delay - timers[b].delay),
          );
        },
      ),
      { seed: 1 },
    ));

  it("drives RxJS's own operators, also beside fake timers, and adds up advances", async () => {
    const clock = new VirtualClock();
    const seen = record(interval(1, clock).pipe(take(20_000)));
    vi.useFakeTimers();
    await Promise.all([clock.advanceBy(10_000), clock.advanceBy(10_000)]).finally(() => vi.useRealTimers());
    expect([seen.length, clock.pending]).toEqual([20_000, 0]);
  });

  it('rejects the advance in which a timer throws', async () => {
    const clock = new VirtualClock();
    clock.schedule(() => expect.fail('in a timer'), 5);
    await expect(clock.advanceBy(10)).rejects.toThrow('in a timer');
    await clock.advanceBy(1);
    expect(clock.elapsed).toBe(6);
  });

  it('counts an advance from the end of a stall, or of an advance that is under way', async () => {
    const clock = new VirtualClock();
    await clock.stall(100);
    await clock.advanceBy(10);
    expect(clock.now()).toBe(110);
    await Promise.all([clock.advanceBy(40), clock.advanceTo(200)]);
    expect(clock.now()).toBe(200);
  });

  it('fires what fell due in a stall that a timer caused, also past the end of the advance', async () => {
    const clock = new VirtualClock();
    const order = [];
    clock.schedule(() => void clock.stall(100), 5);
    clock.schedule(() => order.push('first'), 50);
    clock.schedule(() => order.push('second'), 60);
    await clock.advanceBy(10);
    expect([order, clock.now()]).toEqual([['first', 'second'], 105]);
  });

  it('follows real time between start and stop, however often it was started', async () => {
    const scheduler = new VirtualClock();
    scheduler.start();
    scheduler.start();
    await sleep(20, { scheduler });
    scheduler.stop();
    await sleep(50);
    const { elapsed } = scheduler;
    await sleep(50);
    expect(scheduler.elapsed).toBe(elapsed);
    expect(elapsed).toBeGreaterThanOrEqual(20);
  });

  it('plays a year of minutes on one timer', async () => {
    const scheduler = new VirtualClock({ startAt: '2027-01-01T00:00Z' });
    let ticks = 0;
    const subscription = wallClockTick('1m', { scheduler }).subscribe(() => ticks++);
    await scheduler.advanceBy('365d');
    expect([ticks, scheduler.pending]).toEqual([525_600, 1]);
    subscription.unsubscribe();
    expect(scheduler.pending).toBe(0);
  });
});

describe('after a stall', () => {
  it.each([[undefined], [{ amount: 4, mode: 'avg', seed: 1 }]])(
    'intervalTick with jitter %j is on the same beat',
    async (jitter) => {
      const [steady, stalled] = [new VirtualClock(), new VirtualClock()];
      const [all, some] = [steady, stalled].map((scheduler) =>
        record(intervalTick(10, { jitter, maxCatchUp: 2, scheduler })),
      );
      await steady.advanceBy('2m');
      await stalled.stall('2m');
      expect(some.map((tick) => tick.scheduledAt)).toEqual(all.slice(-2).map((tick) => tick.scheduledAt));
      expect(some[0].missed).toBeGreaterThanOrEqual(10_000);
    },
  );

  it('no retry starts past the timeout', async () => {
    const scheduler = new VirtualClock();
    let calls = 0;
    const work = () => (calls++, scheduler.stall(30), expect.fail('blocked, then failed'));
    const run = await firstValueFrom(of(1).pipe(timeoutMerge(work, { timeout: 50, retry: 20, scheduler })));
    expect([run.status, calls]).toEqual(['timeout', 2]);
  });

  it('heartbeat beats once', async () => {
    const scheduler = new VirtualClock();
    const beats = [];
    clockJumps({ scheduler })
      .pipe(heartbeat(10, (beat) => beats.push(beat.missed), { scheduler }))
      .subscribe();
    await scheduler.stall(55);
    expect(beats).toEqual([4]);
  });
});

describe('sleep', () => {
  it('resolves true at a Date, also one that the clock jumps past', async () => {
    const scheduler = new VirtualClock();
    const slept = sleep(new Date(HOUR), { scheduler });
    await scheduler.suspend('2h');
    expect([await slept, scheduler.pending]).toEqual([true, 0]);
  });

  it('resolves false on abort, and leaves nothing behind', async () => {
    const scheduler = new VirtualClock();
    const controller = new AbortController();
    const { signal } = controller;
    const [short, long] = [1, 100].map((duration) => sleep(duration, { signal, scheduler }));
    await scheduler.advanceBy(1);
    expect(getEventListeners(signal, 'abort')).toHaveLength(1);
    controller.abort();
    expect([await short, await long, await sleep(0, { signal, scheduler })]).toEqual([true, false, false]);
    expect([scheduler.pending, getEventListeners(signal, 'abort')]).toEqual([0, []]);
  });
});

describe('deadlineSignal', () => {
  it('aborts on time with a TimeoutError that has the cause', async () => {
    const scheduler = new VirtualClock();
    const { signal } = deadlineSignal('1s', { cause: 'why', scheduler });
    await scheduler.advanceBy(999);
    expect(signal.aborted).toBe(false);
    await scheduler.advanceBy(1);
    expect(signal.reason).toMatchObject({ name: 'TimeoutError', cause: 'why' });
  });

  it.each([[0], [-1], [new Date(0)]])('is aborted already for %o', (when) =>
    expect(deadlineSignal(when).signal.aborted).toBe(true),
  );

  it("takes its parent's reason, and frees timer and listener on abort or cancel", () => {
    const scheduler = new VirtualClock();
    const parent = new AbortController();
    const [kept, cancelled] = [1, 2].map(() => deadlineSignal('1s', { signal: parent.signal, scheduler }));
    cancelled.cancel();
    expect([scheduler.pending, getEventListeners(parent.signal, 'abort').length]).toEqual([1, 1]);
    parent.abort('mine');
    expect([kept.signal.reason, cancelled.signal.aborted, scheduler.pending]).toEqual(['mine', false, 0]);
  });
});

it('heartbeat errors when onBeat rejects', async () => {
  await expect(firstValueFrom(NEVER.pipe(heartbeat(1, () => Promise.reject('beat'))))).rejects.toBe('beat');
});

it('clockJumps reports the system clock', async () => {
  vi.useFakeTimers({ now: 0 });
  const jump = firstValueFrom(clockJumps());
  vi.setSystemTime(-HOUR);
  vi.advanceTimersByTime(1000);
  const left = vi.getTimerCount();
  vi.useRealTimers();
  expect([(await jump).byMs, left]).toEqual([-HOUR, 0]);
});

it.each([
  [() => intervalTick(0), /positive/],
  [() => intervalTick([]), /at least one/],
  [() => intervalTick('1s', { jitter: '1s' }), /must be an object/],
  [() => intervalTick('1s', { jitter: { amount: '2s', mode: 'sub' } }), /more off a period/],
  [() => fixedDelay(() => 1, -1), /positive/],
  [() => timeoutMerge(() => 1, { concurrency: 0 }), /1 or more/],
  [() => backoff({ factor: 0.5 }), /1 or more/],
  [() => backoff({ jitter: 100 }), /0 to 1/],
  [() => fixedDelay(() => 1, 1, { maxQueue: 1 }), /^fixedDelay option "maxQueue"/],
  [() => sleep(new Date(NaN)), /valid Date/],
  [() => sleep(Date.UTC(2027, 0)), /new Date\(ms\)/],
  [() => deadlineSignal(Date.UTC(2027, 0)), /new Date\(ms\)/],
  [() => wallClockTick(new Date(0)), /at\(date\)/],
  [() => timeoutMerge(() => 1, { until: AbortSignal.abort() }), /^until/],
  [() => pauseWhen(true), /Observable/],
  [() => takeUntilAborted(new AbortController()), /AbortSignal/],
])('refuses %s', expectRefusal);
