// Random schedules, work, jumps, sleeps and stalls, under each overlap policy.
import { getEventListeners } from 'node:events';
import fc from 'fast-check';
import { defer, finalize, identity, map, NEVER, tap, timer } from 'rxjs';
import * as rxtick from 'rxtick';
import { VirtualClock } from 'rxtick/testing';
import { expect, it } from 'vitest';

const { backoff, jitter, skipMissed, sleep, takeUntilAborted, wallClockTick } = rxtick;
const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
const span = (max) => fc.integer({ min: 1, max: max * 10 }).map((tenths) => tenths * 100);

const scenarios = fc.record({
  when: fc.oneof(
    fc.constantFrom('* * * * * *', '*/5 * * * * *', '1,2,3,30 * * * * *'),
    span(10).map((ms) => ms + 400),
  ),
  skips: fc.boolean(),
  spread: maybe(span(2)),
  works: fc.array(
    fc.record({ kind: fc.constantFrom('promise', 'observable', 'sync', 'hang'), length: span(8), fails: fc.boolean() }),
    { minLength: 1 },
  ),
  timeout: maybe(span(6)),
  retry: maybe(fc.constantFrom(1, backoff({ count: 2, delay: 300 }))),
  drain: span(10),
  concurrency: fc.integer({ min: 1, max: 4 }),
  maxQueue: fc.nat(4),
  events: fc.array(
    fc.oneof(
      fc.tuple(fc.constantFrom('advanceBy', 'advanceBy', 'suspend', 'stall'), span(20)),
      fc.tuple(
        fc.constant('jump'),
        fc.oneof(
          span(20),
          span(20).map((ms) => -ms),
          fc.constant('-1d'),
        ),
      ),
    ),
    { minLength: 4 },
  ),
});

it.each([
  ['timeoutSwitch', () => ({}), ['superseded']],
  ['timeoutExhaust', () => ({}), ['skipped']],
  ['timeoutConcat', ({ maxQueue }) => ({ maxQueue }), ['skipped']],
  ['timeoutMerge', ({ maxQueue, concurrency }) => ({ maxQueue, concurrency }), ['skipped']],
])('%s keeps its promises', async (policy, limitsOf, ownStatuses) => {
  const statuses = new Set();
  const property = fc.asyncProperty(scenarios, async (scenario) => {
    const { when, skips, spread, works, timeout, retry, drain, events } = scenario;
    const limits = limitsOf(scenario);
    const { concurrency = 1, maxQueue = 0 } = limits;
    const scheduler = new VirtualClock({ startAt: '2027-03-28T00:59:30Z' });
    const stop = new AbortController();
    const [ticks, runs, signals, active] = [[], [], new Map(), new Set()];
    let [mostActive, mostOpen, subscribed, completed] = [0, 0, 0, false];

    const work = (tick, { signal }) => {
      signals.set(tick, signal);
      mostActive = Math.max(mostActive, active.add(tick).size);
      const { kind, length, fails } = works[tick.index % works.length];
      const finish = () => (fails ? expect.fail('work failed') : tick.index);
      if (kind === 'sync') return finish();
      if (kind === 'promise') return sleep(length, { signal, scheduler }).then(finish);
      return defer(() => (subscribed++, kind === 'hang' ? NEVER : timer(length, scheduler))).pipe(
        map(finish),
        finalize(() => subscribed--),
      );
    };

    wallClockTick(when, { timeZone: 'Europe/Berlin', scheduler })
      .pipe(
        skips ? skipMissed() : identity,
        spread ? jitter(spread, { seed: 1, scheduler }) : identity,
        takeUntilAborted(stop.signal),
        tap((tick) => (mostOpen = Math.max(mostOpen, ticks.push(tick) - 1 - runs.length))),
        rxtick[policy](work, { timeout, retry, drain, ...limits, scheduler }),
      )
      .subscribe({ next: (run) => (runs.push(run), active.delete(run.tick)), complete: () => (completed = true) });

    for (const [event, amount] of events) await scheduler[event](amount);
    stop.abort();
    await scheduler.advanceBy(drain);

    expect(completed).toBe(true);
    expect(runs.map((run) => run.tick).sort((a, b) => a.index - b.index)).toEqual(ticks);
    expect(mostActive).toBeLessThanOrEqual(concurrency);
    expect(mostOpen).toBeLessThanOrEqual(concurrency + maxQueue);
    for (const { tick, status, durationMs } of runs) {
      statuses.add(status);
      const reasons = {
        timeout: 'TimeoutError',
        superseded: 'AbortError',
        cancelled: signals.has(tick) ? 'AbortError' : undefined,
      };
      expect(signals.get(tick)?.reason?.name).toBe(reasons[status]);
      expect(tick.firedAt).toBeGreaterThanOrEqual(tick.scheduledAt);
      if (status === 'skipped') expect(signals.has(tick)).toBe(false);
      if (status === 'timeout') expect(durationMs).toBeGreaterThanOrEqual(timeout);
    }
    const listeners = [stop.signal, ...signals.values()].flatMap((signal) => getEventListeners(signal, 'abort'));
    expect([scheduler.pending, subscribed, listeners.length, scheduler.jumps.source.observed]).toEqual([
      0,
      0,
      0,
      false,
    ]);
  });

  await fc.assert(property, { seed: 4, numRuns: 250 });
  expect(statuses).toEqual(new Set(['ok', 'failed', 'timeout', 'cancelled', ...ownStatuses]));
});
