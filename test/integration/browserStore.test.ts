/* global rx */
import { afterAll, beforeAll, expect, it } from 'vitest';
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
