import { AsyncLocalStorage } from 'node:async_hooks';
import { of } from 'rxjs';
import { checkpoint, claimTick, lease, memoryStore, resumeTick, sleep, timeoutExhaust, wallClockTick } from 'rxtick';
import { VirtualClock } from 'rxtick/testing';
import { describe, expect, it } from 'vitest';
import { clockOf } from '../../src/clock/clockOf.js';
import { dispatcherOf } from '../../src/stores/Dispatcher.js';
import { builtInTransportOf, storeOver } from '../../src/stores/storeOver.js';

const hang = () => new Promise(() => {});
const range = (length) => [...Array(length).keys()];

/** A server that takes `latency` for each request, unless `fault` gives a promise to wait for instead. */
function setUp({ batchSize = 10, maxRequests = 2, latency = 100 } = {}) {
  const scheduler = new VirtualClock();
  const memory = memoryStore({ scheduler });
  const world = { scheduler, memory, requests: [], open: 0, mostOpen: 0, ends: {}, errors: [], fault: () => {} };
  world.options = { scheduler, onError: (error) => world.errors.push(error) };
  world.store = storeOver({
    batchSize,
    maxRequests,
    async send(calls) {
      world.requests.push(calls.map(({ key }) => key).join(' '));
      world.mostOpen = Math.max(world.mostOpen, ++world.open);
      await (world.fault(calls) ?? sleep(latency, { scheduler })).finally(() => world.open--);
      return builtInTransportOf(memory).send(calls);
    },
  });
  /** Raises a mark, and notes how and when that ended. */
  world.call = (key, options, store = world.store) =>
    dispatcherOf(store, clockOf(scheduler))
      .advance(`${key}`, 1, { timeout: 1000, ...options })
      .subscribe({
        next: ({ sentAt }) => (world.ends[key] = `sent at ${sentAt}`),
        error: (error) => (world.ends[key] = `${error.name ?? error} at ${scheduler.now()}`),
      });
  world.callEachSecond = async (seconds, options) => {
    for (const second of range(seconds)) {
      world.call(second, options);
      await scheduler.advanceBy('1s');
    }
  };
  return world;
}

describe('the dispatcher', () => {
  it('sends calls in order and in batches, with few requests in flight', async () => {
    const world = setUp({ batchSize: 3 });
    for (const key of 'abcdefgh') world.call(key);
    await world.scheduler.advanceBy('1s');
    expect([world.requests, world.mostOpen, world.scheduler.pending]).toEqual([['a b c', 'd e f', 'g h'], 2, 0]);
    expect(world.ends).toMatchObject({ f: 'sent at 0', g: 'sent at 100' });
  });

  it('counts a timeout from when the call is sent', async () => {
    const world = setUp({ batchSize: 1, maxRequests: 1, latency: 900 });
    world.fault = ([{ key }]) => (key === 'c' ? hang() : undefined);
    for (const key of 'abcd') world.call(key);
    await world.scheduler.advanceBy('5s');
    expect(world.ends).toEqual({ a: 'sent at 0', b: 'sent at 900', c: 'TimeoutError at 2800', d: 'sent at 2800' });
  });

  it('gives each call of a batch its own timeout', async () => {
    const world = setUp({ latency: 500 });
    world.call('hasty', { timeout: 333 });
    world.call('patient');
    await world.scheduler.advanceBy('1s');
    expect(world.ends).toEqual({ hasty: 'TimeoutError at 333', patient: 'sent at 0' });
  });

  it('keeps room for urgent calls, and sends follow-ups before new calls', async () => {
    const world = setUp({ batchSize: 1 });
    for (const key of 'abc') world.call(key);
    await world.scheduler.advanceBy(10);
    world.call('follow-up', { followsUp: true });
    world.call('urgent', { urgent: true });
    await world.scheduler.advanceBy('1s');
    expect([world.requests, world.ends.urgent]).toEqual([['a', 'b', 'urgent', 'follow-up', 'c'], 'sent at 10']);
  });

  it('never sends a call that was withdrawn, and frees the place of one in flight', async () => {
    const world = setUp({ batchSize: 1, maxRequests: 1 });
    const [sent, waiting] = [...'abc'].map((key) => world.call(key));
    await world.scheduler.advanceBy(10);
    waiting.unsubscribe();
    sent.unsubscribe();
    await world.scheduler.advanceBy('1s');
    expect([world.requests, world.ends, world.scheduler.pending]).toEqual([['a', 'c'], { c: 'sent at 10' }, 0]);
  });

  it('fails only the calls of a request that is rejected', async () => {
    const world = setUp({ batchSize: 2, maxRequests: 1 });
    world.fault = () => (world.requests.length === 1 ? Promise.reject('refused') : undefined);
    for (const key of 'abc') world.call(key);
    await world.scheduler.advanceBy('1s');
    expect(world.ends).toEqual({ a: 'refused at 0', b: 'refused at 0', c: 'sent at 0' });
  });

  it('keeps a bad call out of the batch', async () => {
    const world = setUp();
    for (const key of ['a', '', 'b']) world.call(key);
    await world.scheduler.advanceBy('1s');
    expect([world.requests, world.ends['']]).toEqual([['a b'], 'ScheduleError at 0']);
  });

  it('fails a crowd unsent once a second round of requests has had no answer', async () => {
    const world = setUp();
    world.fault = hang;
    for (const key of range(1000)) world.call(key);
    await world.scheduler.advanceBy('2s');
    expect([Object.keys(world.ends).length, world.requests.length, world.scheduler.pending]).toEqual([1000, 4, 0]);
  });

  it('loses no waiting call to requests that go unanswered now and then', async () => {
    const world = setUp({ batchSize: 1, maxRequests: 1 });
    world.fault = ([{ key }]) => (key % 3 === 0 ? hang() : undefined);
    for (const key of range(12)) world.call(key);
    await world.scheduler.advanceBy('1m');
    expect(range(12).filter((key) => !world.ends[key].startsWith('sent'))).toEqual([0, 3, 6, 9]);
  });

  it('loses no call that has waited long in a crowd to a moment of failures', async () => {
    const world = setUp({ batchSize: 1, maxRequests: 1 });
    world.fault = ([{ key }]) => (key === '20' || key === '21' ? Promise.reject('refused') : undefined);
    for (const key of range(30)) world.call(key);
    await world.scheduler.advanceBy('1m');
    expect(range(30).filter((key) => !world.ends[key].startsWith('sent'))).toEqual([20, 21]);
  });

  it('goes on sending while the client itself gives up the requests that timed out', async () => {
    const world = setUp();
    world.fault = () => sleep('2s', { scheduler: world.scheduler }).then(() => Promise.reject('gave up'));
    await world.callEachSecond(200);
    expect(world.requests).toHaveLength(200);
  });

  it('forgets the unanswered requests of an outage that has ended', async () => {
    const world = setUp();
    for (const [fault, seconds] of [
      [hang, 120],
      [() => {}, 30],
      [hang, 30],
    ]) {
      world.fault = fault;
      world.requests = [];
      await world.callEachSecond(seconds);
    }
    expect(world.requests).toHaveLength(30);
  });

  it.each([
    // The first 100, then one for each tenth that the outage grows by, then one a minute.
    ['ordinary', false, 100, 100 + 40 + 30],
    ['urgent', true, 1000, 1000 + 30],
  ])('leaves few %s requests in a client that is silent for half an hour', async (_, urgent, least, most) => {
    const world = setUp();
    world.fault = hang;
    await world.callEachSecond(1800, { urgent });
    expect(world.open).toBeGreaterThan(least);
    expect(world.open).toBeLessThan(most);

    world.fault = () => {};
    await world.scheduler.advanceBy('1m');
    for (const key of ['first', 'second']) {
      world.call(key);
      await world.scheduler.advanceBy(200);
    }
    expect(world.ends.second).toBe('sent at 1860200');
  });

  it("answers in the caller's async context", async () => {
    const [store, context, seen] = [memoryStore(), new AsyncLocalStorage(), []];
    for (const key of 'ab')
      context.run(key, () =>
        of({ scheduledAt: 1 })
          .pipe(claimTick(store, key))
          .subscribe(() => seen.push(context.getStore())),
      );
    await expect.poll(() => seen).toEqual(['a', 'b']);
  });
});

describe("a user's store", () => {
  it('gets at most 48 calls at once, also where it is a built-in store with one method replaced', async () => {
    const world = setUp();
    let calls = 0;
    const store = { ...world.memory, advance: () => (calls++, hang()) };
    for (const key of range(100)) world.call(key, {}, store);
    await world.scheduler.advanceBy(1);
    expect(calls).toBe(32);
    for (const key of range(100)) world.call(key, { urgent: true }, store);
    await world.scheduler.advanceBy(1);
    expect(calls).toBe(48);
  });

  it.each([[null], ['a'], [{ text: 'a' }], [{ text: 1, age: 0 }], [{ text: 'a', age: -1 }]])(
    'may not answer a swap with %o',
    async (answer) => {
      const dispatcher = dispatcherOf({ ...memoryStore(), swap: async () => answer }, clockOf(undefined));
      await expect(dispatcher.send({ method: 'swap', key: 'job' }, { timeout: 60_000 })).rejects.toThrow(
        /store\.swap gave .* for "job"/,
      );
    },
  );
});

describe('a crowd that keeps the store busy for far longer than the timeout', () => {
  const KEYS = 600;
  const once = { scheduledAt: 1 };
  const pipelines = {
    claimTick: ({ store, options }, key) => of(once).pipe(claimTick(store, key, options)),
    checkpoint: ({ store, options }, key) => of({ status: 'ok', tick: once }).pipe(checkpoint(store, key, options)),
    resumeTick: ({ store, options }, key) => resumeTick(store, key, '1d', { ...options, immediate: true }),
    lease: ({ store, options: { scheduler, onError } }, key) =>
      of(once).pipe(timeoutExhaust(() => {}, { scheduler, lease: lease(store, key, { onError }) })),
  };

  it.each(Object.keys(pipelines))('loses nothing through %s', async (name) => {
    const world = setUp({ latency: 1000 });
    let passed = 0;
    for (const key of range(KEYS))
      pipelines[name](world, `${key}`).subscribe(({ status = 'ok' }) => status === 'ok' && passed++);
    await world.scheduler.advanceBy('10m');
    expect([passed, world.errors]).toEqual([KEYS, []]);
  });

  it('does not cost a running job its lease', async () => {
    const world = setUp({ latency: 200 });
    const { store, scheduler, options } = world;
    const statuses = [];
    const long = lease(store, 'long', { ttl: '3s', onError: options.onError });
    wallClockTick('1d', { scheduler, immediate: true })
      .pipe(timeoutExhaust((_, context) => sleep('20s', context), { scheduler, lease: long }))
      .subscribe(({ status }) => statuses.push(status));
    await scheduler.advanceBy('1s');
    for (const key of range(KEYS)) pipelines.claimTick(world, `${key}`).subscribe();
    await scheduler.advanceBy('30s');
    expect([statuses, world.errors]).toEqual([['ok'], []]);
  });
});
