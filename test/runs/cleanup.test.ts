import { of, Subject } from 'rxjs';
import { backoff, ScheduleError, sleep, timeoutConcat, timeoutExhaust, timeoutMerge, timeoutSwitch } from 'rxtick';
import { VirtualClock } from 'rxtick/testing';
import { describe, expect, it } from 'vitest';

describe.each([timeoutSwitch, timeoutExhaust, timeoutConcat, timeoutMerge])('$name', (policy) => {
  it('completes as soon as the rollback has ended', async () => {
    const scheduler = new VirtualClock();
    const log = [];
    const note = (what) => log.push(`${scheduler.elapsed} ${what}`);
    const work = async (_, context) => {
      try {
        await sleep('1h', context);
      } finally {
        await sleep(300, { scheduler });
        note('rolled back');
      }
    };
    of(1)
      .pipe(policy(work, { drain: 100, cleanup: '5s', scheduler }))
      .subscribe({ next: (run) => note(run.status), complete: () => note('complete') });
    await scheduler.advanceBy('1s');
    expect(log).toEqual(['100 cancelled', '400 rolled back', '400 complete']);
    expect(scheduler.pending).toBe(0);
  });

  it.each([5, 15])('leaves no timer when unsubscribed after %i ms', async (ms) => {
    const scheduler = new VirtualClock();
    const subscription = of(1)
      .pipe(policy(() => new Promise(() => {}), { timeout: 10, cleanup: '5s', scheduler }))
      .subscribe();
    await scheduler.advanceBy(ms);
    subscription.unsubscribe();
    expect(scheduler.pending).toBe(0);
  });

  it('awaits a thenable once', async () => {
    const scheduler = new VirtualClock();
    let queries = 0;
    of(1)
      .pipe(policy(() => ({ then: () => void queries++ }), { timeout: 10, cleanup: 10, scheduler }))
      .subscribe();
    await scheduler.advanceBy('1s');
    expect(queries).toBe(1);
  });

  it('takes the next tick after it has been idle, and still cuts a run off when until has completed in silence', async () => {
    const scheduler = new VirtualClock();
    const ticks = new Subject();
    const statuses = [];
    ticks
      .pipe(policy((ms, context) => sleep(ms, context), { until: of(), drain: 10, scheduler }))
      .subscribe((run) => statuses.push(run.status));
    for (const ms of [5, 5, 500]) {
      ticks.next(ms);
      await scheduler.advanceBy(20);
    }
    ticks.complete();
    await scheduler.advanceBy(20);
    expect(statuses).toEqual(['ok', 'ok', 'cancelled']);
  });

  it.each([-1, 'soon', true, null])('refuses the cleanup %o', (cleanup) => {
    expect(() => policy(() => {}, { cleanup })).toThrow(ScheduleError);
    expect(() => policy(() => {}, { cleanup })).toThrow(/^cleanup /);
  });
});

it.each([true, 'yes', null])('refuses the retryIf %o', (retryIf) => {
  expect(() => backoff({ retryIf })).toThrow(/^retryIf .*must be a function/);
});
