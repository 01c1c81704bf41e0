import { firstValueFrom, NEVER, Observable, of, Subject } from 'rxjs';
import { fixedDelay, poll, sleep } from 'rxtick';
import { VirtualClock } from 'rxtick/testing';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { runNode } from '../../support/runNode.js';

/** The seconds at which a poll calls `work` within `duration`. */
async function requestTimes(duration, work, period, options) {
  const scheduler = new VirtualClock();
  const times = [];
  const recorded = () => (times.push(scheduler.elapsed / 1000), work(scheduler.elapsed / 1000));
  const subscription = poll(recorded, period, { ...options, scheduler }).subscribe();
  await scheduler.advanceBy(duration);
  subscription.unsubscribe();
  return times;
}

it('backs off to five minutes in an outage of an hour', async () => {
  const times = await requestTimes('1h', () => Promise.reject(new Error('down')), '1m');
  expect(times.map((time) => time / 60)).toEqual([0, 2, 6, 11, 16, 21, 26, 31, 36, 41, 46, 51, 56]);
});

it('keeps to maxBackoff after more failures than a number can double', async () => {
  const times = await requestTimes(2200, () => Promise.reject(new Error('down')), 1, { maxBackoff: 2 });
  expect(times).toHaveLength(1101);
});

it('makes no request during a ban, with a timeout and retries', async () => {
  const tooMany = new Response(null, { status: 429, headers: { 'Retry-After': '60' } });
  const work = (now) => (now < 60 ? Promise.reject(tooMany) : 'ok');
  expect(await requestTimes('80s', work, '10s', { timeout: '5s', retry: 3 })).toEqual([0, 60, 70, 80]);
});

describe('leaves no timer', () => {
  const banned = () => Promise.reject(new Response(null, { status: 429, headers: { 'Retry-After': '60' } }));

  it.each([
    ['a wait', () => 'ok'],
    ['a ban', banned],
    ['a run', () => NEVER],
  ])('after unsubscribing in %s', async (_, work) => {
    const scheduler = new VirtualClock();
    const subscription = poll(work, '1h', { timeout: '1m', scheduler }).subscribe();
    await scheduler.advanceBy(1);
    expect(scheduler.pending).toBeGreaterThan(0);
    subscription.unsubscribe();
    expect(scheduler.pending).toBe(0);
  });

  it('after the run that until lets finish', async () => {
    const [scheduler, until] = [new VirtualClock(), new Subject()];
    const subscription = poll(() => sleep(5, { scheduler }), '1h', { until, scheduler }).subscribe();
    until.next();
    await scheduler.advanceBy(5);
    expect([subscription.closed, scheduler.pending]).toEqual([true, 0]);
  });
});

it('starts no retry after the timeout, even if the timer for that is late', async () => {
  let [attempts, blocked] = [0, 0];
  const now = performance.now.bind(performance);
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => now() + blocked);
  onTestFinished(() => clock.mockRestore());
  function work() {
    attempts++;
    blocked += 1000;
    throw new Error('slow and synchronous');
  }
  const { error } = await firstValueFrom(poll(work, '1h', { timeout: 500, retry: 3 }));
  expect([attempts, error.name]).toEqual([1, 'TimeoutError']);
});

describe('work that would never run', () => {
  it.each([
    ['a promise of an Observable', async () => of(1), /gave an Observable/],
    ['a generator', function* () {}, /generator/],
    ['an async generator', async function* () {}, /generator/],
  ])('fails if it gives %s', async (_, work, message) => {
    const { value, error, failures } = await firstValueFrom(poll(work, '1h'));
    expect([value, error.name, failures]).toEqual([undefined, 'ScheduleError', 1]);
    expect(error.message).toMatch(message);
  });
});

it.each([[['a', 'b']], ['text'], [null]])('takes %j as a plain value', async (value) => {
  expect((await firstValueFrom(poll(() => value, '1h'))).value).toEqual(value);
});

describe("the work's signal", () => {
  function start(answer) {
    const [scheduler, refreshOn, contexts, states] = [new VirtualClock(), new Subject(), [], []];
    const work = (_, context) => (contexts.push(context), answer);
    const subscription = poll(work, 10, { timeout: 5, refreshOn, scheduler }).subscribe((state) => states.push(state));
    const reasons = () => contexts.map(({ signal }) => signal.reason?.name);
    return { scheduler, refreshOn, subscription, contexts, states, reasons };
  }

  it('is aborted by a refresh, by the timeout and by unsubscribing', async () => {
    const { scheduler, refreshOn, subscription, contexts, states, reasons } = start(new Promise(() => {}));
    refreshOn.next();
    await scheduler.advanceBy(25);
    subscription.unsubscribe();
    expect(reasons()).toEqual(['AbortError', 'TimeoutError', 'AbortError']);
    expect(states.map(({ failures }) => failures)).toEqual([1, 1]);
    expect([scheduler.pending, refreshOn.observed, contexts[0].scheduler]).toEqual([0, false, scheduler]);
  });

  it('is left alone once the run has ended, so that a body can still be read', () => {
    const { refreshOn, subscription, reasons } = start('ok');
    refreshOn.next();
    subscription.unsubscribe();
    expect(reasons()).toEqual([undefined, undefined]);
  });

  it('is aborted even if the teardown of the work throws, and the poll goes on', async () => {
    const { scheduler, refreshOn, subscription, reasons } = start(new Observable(() => () => expect.fail()));
    refreshOn.next();
    await scheduler.advanceBy(5);
    expect([reasons(), subscription.closed]).toEqual([['AbortError', 'TimeoutError'], false]);
  });
});

it.each([
  [() => poll('/orders', '1s'), 'work "/orders": must be a function'],
  [() => poll(() => 1), 'period undefined: must be milliseconds'],
  [() => poll(() => 1, 0), 'period 0: must be positive'],
  [() => poll(() => 1, '1s', '5s'), 'poll options "5s": must be an object'],
  [() => poll(() => 1, '1s', { timeout: 0 }), 'timeout 0: must be positive'],
  [() => poll(() => 1, '1s', { retry: -1 }), 'retry -1: must be a whole number'],
  [() => poll(() => 1, '1s', { maxBackoff: '-1m' }), 'maxBackoff "-1m": must not be negative'],
  [() => poll(() => 1, '1s', { retryAfter: '1m' }), 'retryAfter "1m": must be a function'],
  [() => poll(() => 1, '1s', { pauseWhen: [NEVER, true] }), 'pauseWhen true: must be an Observable'],
  [() => poll(() => 1, '1s', { refreshOn: () => NEVER }), 'refreshOn (a function): must be an Observable'],
  [() => poll(() => 1, '1s', { drain: '1s' }), 'poll option "drain": is unknown'],
  [() => poll(() => 1, '1s', { lease: {} }), 'poll option "lease": is unknown'],
  [() => fixedDelay(() => 1, '1s', { lease: {} }), 'fixedDelay option "lease": is unknown'],
])('refuses bad arguments at the call (%#)', (call, message) => {
  expect(call).toThrow(expect.objectContaining({ name: 'ScheduleError', message: expect.stringContaining(message) }));
});

it('keeps fixedDelay on the monotonic clock', async () => {
  const [scheduler, runs] = [new VirtualClock(), []];
  fixedDelay(() => scheduler.elapsed, 10, { scheduler }).subscribe((run) => runs.push(run.value));
  await scheduler.suspend('1h');
  await scheduler.advanceBy(10);
  expect(runs).toEqual([0, 10]);
});

it.each(['poll', 'fixedDelay'])('lets Node exit while %s waits, with unref', async (name) => {
  const program = `require('rxtick').${name}(() => 'ran', '1h', { unref: true }).subscribe((it) => console.log(it.value))`;
  expect(await runNode(['-e', program])).toBe('ran\n');
});
