/* global rx */
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { fixture, recordContract, recordFixture, storeContract } from '../support/storeContract.js';
import { launchChromium, serveLibrary } from './support/browser.js';

let browser, site, tabs;
beforeAll(async () => {
  [browser, site] = [await launchChromium(), await serveLibrary()];
  const context = await browser.newContext();
  tabs = [await context.newPage(), await context.newPage()];
  for (const tab of tabs) {
    await tab.goto(site.url);
    await tab.evaluate(() => void (window.store = rx.browserStore()));
  }
});
afterAll(() => (site?.close(), browser?.close()));

/** The store of each tab in turn. Text travels as JSON, which keeps lone surrogates. */
let opened = 0;
function open() {
  const tab = tabs[opened++ % 2];
  const pack = (value) => (typeof value === 'string' ? JSON.stringify(value) : value);
  const call =
    (method) =>
    (...args) =>
      tab.evaluate(
        ([method, ...args]) =>
          window.store[method](...args.map((arg) => (typeof arg === 'string' ? JSON.parse(arg) : arg))),
        [method, ...args.map(pack)],
      );
  return { get: call('get'), advance: call('advance'), delete: call('delete'), swap: call('swap') };
}

/** Makes a database anew, holding one value. */
const plant = ({ indexedDb }, key, value) =>
  tabs[0].evaluate(
    ([{ database, version, objectStore }, key, value]) =>
      new Promise((resolve) => {
        indexedDB.deleteDatabase(database);
        const request = indexedDB.open(database, version);
        request.onupgradeneeded = () => request.result.createObjectStore(objectStore).put(value, key);
        request.onsuccess = () => resolve(request.result.close());
      }),
    [indexedDb, key, value],
  );

const storedMark = () =>
  tabs[0].evaluate(
    ({ indexedDb: { database, version, objectStore }, key }) =>
      new Promise((resolve, reject) => {
        const request = indexedDB.open(database, version);
        request.onerror = () => reject(request.error);
        request.onsuccess = () => {
          const found = request.result.transaction(objectStore).objectStore(objectStore).get(key);
          found.onsuccess = () => (request.result.close(), resolve(found.result));
        };
      }),
    fixture,
  );

storeContract(open, {
  damages: ['1', NaN, null, undefined].map((value) => (key) => plant(fixture, key, value)),
  plant: () => plant(fixture, fixture.key, fixture.mark),
  expectFixture: async () => expect(await storedMark()).toBe(fixture.mark),
});

recordContract(open, {
  damages: ['a', null, undefined, { text: 'a' }].map((value) => (key) => plant(recordFixture, key, value)),
  plant: () => plant(recordFixture, recordFixture.key, recordFixture.indexedDb.value),
});

it('lets one claim of each key win, when both tabs send batches that hold each key twice', async () => {
  const claim = () => {
    const claimOf = (_, i) =>
      rx.of({ scheduledAt: 1, key: i >> 1 }).pipe(rx.claimTick(window.store, `crowd ${i >> 1}`, { timeout: '30s' }));
    return rx.lastValueFrom(rx.merge(...Array.from({ length: 600 }, claimOf)).pipe(rx.toArray()));
  };
  const won = (await Promise.all(tabs.map((tab) => tab.evaluate(claim)))).flat().map(({ key }) => key);
  expect(won.sort((a, b) => a - b)).toEqual(Array.from({ length: 300 }, (_, i) => i));
});

it('runs each tick once over two tabs', async () => {
  const start = Math.ceil(Date.now() / 1000 + 1) * 1000;
  const claim = (start) =>
    rx.lastValueFrom(
      rx.wallClockTick(rx.between(rx.every(20), { start, end: start + 199 * 20 }), { since: start - 1 }).pipe(
        rx.claimTick(rx.browserStore(), 'sync', { timeout: '30s' }),
        rx.map((tick) => tick.scheduledAt),
        rx.toArray(),
      ),
    );
  const ran = await Promise.all(tabs.map((tab) => tab.evaluate(claim, start)));
  expect(ran.flat().sort()).toEqual(Array.from({ length: 200 }, (_, i) => start + i * 20));
});

describe('a lease', () => {
  it('runs each tick once and one at a time over two tabs', async () => {
    const run = () => {
      // A Web Lock tells whether the other tab is working too.
      const work = ({ scheduledAt }) =>
        navigator.locks.request('working', { ifAvailable: true }, (lock) =>
          rx.sleep(30).then(() => (lock ? scheduledAt : -1)),
        );
      const ticks = rx.wallClockTick(rx.between(rx.every(1), { start: 1, end: 20 }), { since: 0 });
      const lease = rx.lease(window.store, 'queue', { ttl: '10s' });
      return rx.lastValueFrom(ticks.pipe(rx.timeoutConcat(work, { lease }), rx.okValues(), rx.toArray()));
    };
    const ran = await Promise.all(tabs.map((tab) => tab.evaluate(run)));
    expect(ran.flat().sort((a, b) => a - b)).toEqual(Array.from({ length: 20 }, (_, i) => i + 1));
  });

  it('stays with its tab for longer than ttl, and passes on when that tab is closed', async () => {
    const doomed = await tabs[0].context().newPage();
    await doomed.goto(site.url);
    const run = (isEndless) => {
      const work = (_, { fence }) => ((window.holding = fence), isEndless ? rx.NEVER : 'done');
      const lease = rx.lease(rx.browserStore(), 'closed', { ttl: '4s' });
      window.run = rx.firstValueFrom(rx.of({ scheduledAt: 1 }).pipe(rx.timeoutExhaust(work, { lease })));
    };
    await doomed.evaluate(run, true);
    await doomed.waitForFunction(() => window.holding === 1);
    await tabs[0].evaluate(run, false);
    expect(await tabs[0].evaluate(() => rx.sleep('6s').then(() => window.holding))).toBeUndefined();
    await doomed.close();
    expect(await tabs[0].evaluate(async () => [(await window.run).value, window.holding])).toEqual(['done', 2]);
  });
});
