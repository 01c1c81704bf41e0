// The arguments of `lease`, its stored format, and the load that it puts on a store.
import { readFileSync } from 'node:fs';
import { lastValueFrom, of, toArray } from 'rxjs';
import { fixedDelay, lease, memoryStore, sleep, timeoutExhaust, timeoutMerge, wallClockTick } from 'rxtick';
import { VirtualClock } from 'rxtick/testing';
import { describe, expect, it } from 'vitest';
import { storeOver } from '../../../src/stores/storeOver.js';
import { replicas } from '../../support/replicas.js';
import { expectRefusal } from '../../support/schedules.js';

const fixture = JSON.parse(readFileSync('test/fixtures/leases-v1.json', 'utf8'));

describe('bad input', () => {
  const store = memoryStore();
  const { get, advance } = store;
  const work = () => {};

  it.each([
    [() => lease({ get, advance, delete: store.delete }, 'a'), /has no swap method/],
    [() => lease(undefined, 'a'), /store/],
    [() => lease(store, ''), /key/],
    [() => lease(store, 5), /key 5/],
    [() => lease(store, 'a', { ttl: '99ms' }), /ttl "99ms": is too short to renew/],
    [() => lease(store, 'a', { ttl: 'long' }), /ttl "long"/],
    [() => lease(store, 'a', { afterCrash: 'retry' }), /afterCrash "retry"/],
    [() => lease(store, 'a', { onError: 'log' }), /onError/],
    [() => lease(store, 'a', { timeout: '1s' }), /timeout/],
    [() => timeoutExhaust(work, { lease: store }), /must come from lease\(store, key\)/],
    [() => timeoutMerge(work, { lease: lease(store, 'a') }), /lease/],
    [() => fixedDelay(work, '1s', { lease: lease(store, 'a') }), /lease/],
  ])('%s is refused at the call', expectRefusal);

  it('errors the stream for a value that is no tick', async () => {
    const runs = of('click').pipe(timeoutExhaust(work, { lease: lease(store, 'a') }), toArray());
    await expect(lastValueFrom(runs)).rejects.toThrow('lease input "click": is not a tick');
  });
});

describe('format 1', () => {
  it.each([
    ['free', 'a 60 at 60', 8],
    ['held', 'a 60 at 81', 9],
    ['whole', 'a 60 at 81', 10],
  ])('goes on from a record that is %s', async (name, start, fence) => {
    const { add, to, world, starts, fences } = replicas('exhaust');
    add('a');
    await to(51);
    await world.store.swap('lease:job', undefined, JSON.stringify(fixture[name]));
    await to(100);
    expect([starts, fences]).toEqual([[start], [fence]]);
  });

  it('is what a run writes', async () => {
    const { add, to, world } = replicas('exhaust');
    const read = async () => JSON.parse((await world.store.swap('lease:job')).text);
    await world.store.swap('lease:job', undefined, JSON.stringify(fixture.free));
    add('a');
    await to(61);
    expect(await read()).toEqual({ ...fixture.held, holder: expect.any(String) });
    await to(70);
    expect(await read()).toEqual({ ...fixture.free, writes: 16, fence: 8 });
  });

  it.each([
    'not JSON',
    '[]',
    JSON.stringify({ ...fixture.free, version: 2 }),
    JSON.stringify({ ...fixture.free, fence: '7' }),
    JSON.stringify({ ...fixture.held, unfinished: {} }),
    JSON.stringify({ ...fixture.held, holder: 5 }),
    JSON.stringify({ ...fixture.whole, upcoming: null }),
  ])('reports %s with its key, and never overwrites it', async (text) => {
    const { add, to, world, starts } = replicas('exhaust');
    await world.store.swap('lease:job', undefined, text);
    const a = add('a');
    await to(200);
    expect(a.errors[0].message).toContain('"lease:job"');
    expect([starts, (await world.store.swap('lease:job')).text]).toEqual([[], text]);
  });
});

it('asks about 200 waiting keys in as few requests as about 5', async () => {
  async function requestsWhileWaiting(keys) {
    const scheduler = new VirtualClock();
    const server = memoryStore({ scheduler });
    let requests = 0;
    const perform = ({ method, key, scheduledAt, expected, next }) =>
      server[method](key, scheduledAt ?? expected, next);
    const send = async (calls) => {
      requests++;
      await sleep(1, { scheduler });
      return Promise.all(calls.map(async (call) => ({ value: await perform(call) })));
    };
    const waiting = storeOver({ batchSize: 1000, maxRequests: 2, send });
    const start = (store, key, when) =>
      wallClockTick(when, { scheduler })
        .pipe(timeoutExhaust(() => new Promise(() => {}), { scheduler, lease: lease(store, key) }))
        .subscribe();
    for (let i = 0; i < keys; i++) start(server, `key ${i}`, '1h');
    for (let i = 0; i < keys; i++) start(waiting, `key ${i}`, '1h');
    await scheduler.advanceBy('62m1s');
    requests = 0;
    await scheduler.advanceBy('5m');
    return requests;
  }
  // There is a look in each third of a ttl. Its first two calls go at once, and the others gather in one batch.
  expect([await requestsWhileWaiting(5), await requestsWhileWaiting(200)]).toEqual([90, 90]);
});
