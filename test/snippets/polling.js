import assert from 'node:assert/strict';
import { BehaviorSubject, Subject } from 'rxjs';
import { poll, sleep } from 'rxtick';
import { inPage } from '../support/inPage.js';

function record(source) {
  const values = [];
  source.subscribe((value) => values.push(value));
  return values;
}

export function showOrders(showOrders) {
  const answers = [Response.json(['a', 'b']), Response.json([], { status: 500, headers: { 'Retry-After': '60' } })];
  return inPage(
    async ({ element, clock, requests, setHidden }) => {
      showOrders(element);
      await clock.advanceBy('1s');
      assert.equal(element.textContent, '2 orders');
      await clock.advanceBy('68s');
      assert.deepEqual([element.textContent, requests.length], ['2 orders (out of date)', 2]);
      setHidden(true);
      await clock.advanceBy('1h');
      setHidden(false);
      await clock.advanceBy('1s');
      assert.deepEqual([element.textContent, requests.length], ['0 orders', 3]);
    },
    () => answers.shift() ?? Response.json([]),
  );
}

export const pollCart = (pollCart) =>
  inPage(({ element }) => {
    const saved$ = new Subject();
    const states = record(pollCart(({ index }) => index, element, saved$));
    element.click();
    saved$.next();
    assert.equal(states.at(-1).value, 2);
  });

export const pollWeather = (pollWeather) =>
  inPage(async ({ clock }) => {
    const city$ = new BehaviorSubject('Oslo');
    const states = record(pollWeather(city$, (city, signal) => sleep('2s', { signal }).then(() => `rain in ${city}`)));
    await clock.advanceBy('63s');
    city$.next('Rome');
    await clock.advanceBy('5s');
    assert.deepEqual(
      states.map((state) => state?.value),
      [undefined, 'rain in Oslo', 'rain in Oslo', undefined, 'rain in Rome'],
    );
  });

/** This page has no Web Locks, so it polls for itself. test/integration/polling.test.ts has real tabs. */
export const pollInbox = (pollInbox) =>
  inPage(async ({ clock }) => {
    const states = record(pollInbox(({ index }) => index, 'ada'));
    await clock.advanceBy('1m');
    assert.equal(states.at(-1).value, 2);
  });

export const refreshLabel = (refreshLabel) =>
  inPage(async ({ clock }) => {
    const pauseWhen = new Subject();
    const labels = record(refreshLabel(poll(() => sleep('1s'), '10s', { pauseWhen })));
    const after = (time) => clock.advanceBy(time).then(() => labels.at(-1));
    assert.deepEqual([await after('3s'), await after('8.5s')], ['next refresh in 8 s', 'refreshing']);
    pauseWhen.next(true);
    assert.equal(await after('1m'), 'refresh is due');
  });

export function Unread(Unread) {
  let count = 0;
  return inPage(
    async ({ element, clock, requests }) => {
      globalThis.IS_REACT_ACT_ENVIRONMENT = true;
      const { act, createElement } = await import('react');
      const { createRoot } = await import('react-dom/client');
      const root = createRoot(element);
      const show = (...keys) => act(() => root.render(keys.map((key) => createElement(Unread, { key }))));
      const wait = (time) => act(() => clock.advanceBy(time));

      show('header');
      assert.equal(element.textContent, 'Unread: loading');
      await wait('11s');
      show('header', 'sidebar');
      assert.equal(element.textContent, 'Unread: 2Unread: 2');
      show();
      await wait('1m');
      assert.equal(requests.length, 2);
      show('header');
      assert.equal(element.textContent, 'Unread: loading');
      show();
    },
    () => Response.json(++count),
  );
}
