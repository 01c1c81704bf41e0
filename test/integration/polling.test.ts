// Real tabs poll a real server. No test needs the machine to be fast: each waits for a state, and then counts requests.
/* global rx, page */
import { setTimeout as pause } from 'node:timers/promises';
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { serveLibrary } from './support/browser.js';
import { launchBare } from './support/devtools.js';

const NAME = 'rxtick:tabs:1:"orders"';
let browser, site, tabs, requests, reply;
/** It is part of each request, so that a late one is not counted in the next test. */
let round = 0;

beforeAll(async () => {
  browser = launchBare();
  site = await serveLibrary((request, response) => {
    const [, , tab, ofRound] = request.url.split('/');
    if (Number(ofRound) !== round) return response.end();
    const record = { tab, at: Date.now(), closed: false };
    response.on('close', () => (record.closed = true));
    reply(response, requests.push(record));
  });
});
afterAll(() => (site?.close(), browser?.close()));

const answer = (response, count) => response.end(`${count}`);
const ban = (seconds) => (response) => response.writeHead(429, { 'retry-after': seconds }).end();
const hang = () => {};

beforeEach(() => void ([tabs, requests, reply, round] = [[], [], answer, round + 1]));
afterEach(async () => {
  // A tab that is closing can still hold a lock or answer, so each leaves first.
  for (const tab of tabs) {
    await tab.send('Page.setWebLifecycleState', { state: 'active' });
    await tab.evaluate(() => window.page?.subscription.unsubscribe());
  }
  await Promise.all(tabs.map((tab) => tab.close()));
});

const eventually = (read) => expect.poll(read, { timeout: 30_000, interval: 20 });
const senders = () => requests.map(({ tab }) => tab).join('');
const stateOf = (tab) => tab.evaluate(() => page.states.at(-1));
const shows = (tab, state) => eventually(() => stateOf(tab)).toMatchObject(state);
const isRefreshed = ({ value, running }) => value > 1 && !running;
const refresh = (tab) => tab.evaluate(() => page.refresh.next());
const locksOf = (tab) => tab.evaluate(() => navigator.locks.query());
/** Time for a request that must not come. A slow machine can only make this miss one. */
const quiet = (ms = 400) => pause(ms);

async function hangNext() {
  reply = hang;
  const before = requests.length;
  await eventually(() => requests.length).toBeGreaterThan(before);
}

/** It runs in the page. */
function startPolling({ id, round, period = '1h', whileHidden, doneAt, name = 'orders' }) {
  const [refresh, until, paused] = [new rx.Subject(), new rx.Subject(), new rx.Subject()];
  window.page = { states: [], refresh, until, paused };
  const load = async (_, { signal }) => {
    const response = await fetch(`/api/${id}/${round}`, { signal, cache: 'no-store' });
    if (!response.ok) throw response;
    return response.json();
  };
  const pauseWhen = [paused, rx.pageOffline(), ...(whileHidden ? [] : [rx.pageHidden()])];
  page.subscription = rx
    .poll(load, ({ value }) => !(value >= doneAt) && period, { pauseWhen, refreshOn: refresh, until })
    .pipe(rx.shareAcrossTabs(name))
    .subscribe({
      next: (state) => page.states.push(state),
      error: (error) => (page.end = error.message),
      complete: () => (page.end = 'complete'),
    });
}

async function openBlank(options) {
  const tab = await browser.open(site.url, options);
  tabs.push(tab);
  await eventually(() => tab.evaluate(() => 'rx' in window)).toBe(true);
  return tab;
}

async function open(id, settings, options) {
  const tab = await openBlank(options);
  await tab.evaluate(startPolling, { id, round, ...settings });
  return tab;
}

/** Opens a tab for each letter, and waits until it has a state. The last is in front. */
async function openAll(ids, settings) {
  const opened = [];
  for (const id of ids) {
    opened.push(await open(id, settings));
    await shows(opened.at(-1), { failures: expect.any(Number) });
  }
  return opened;
}

async function close(tab) {
  tabs.splice(tabs.indexOf(tab), 1);
  await tab.close();
}

/** Waits until this tab holds the lead. A lock of its own tells its id. */
const leads = (tab) =>
  eventually(() =>
    tab.evaluate(async (name) => {
      const { held } = await navigator.locks.request('me', () => navigator.locks.query());
      const holder = (lock) => held.find((each) => each.name === lock)?.clientId;
      return holder(name) === holder('me');
    }, NAME),
  ).toBe(true);

describe('five tabs', () => {
  it('make one request between them, and each new tab gets its value', async () => {
    const all = await openAll('abcde');
    await leads(all[4]);
    for (const tab of [all[1], all[3], all[0]]) await tab.send('Page.bringToFront').then(() => leads(tab));
    await quiet();
    expect(senders()).toBe('a');
    const states = await Promise.all(all.map((tab) => tab.evaluate(() => page.states)));
    expect(states).toEqual(Array(5).fill([{ ...states[0][0], value: 1, running: false }]));
  });

  it("make one tab's requests, from the visible one, though none pauses when hidden", async () => {
    const all = await openAll('abcde', { period: 150, whileHidden: true });
    await eventually(senders).toMatch(/eee$/);
    const from = requests.length;
    await eventually(() => requests.length).toBeGreaterThan(from + 5);
    await hangNext();
    const steady = requests.slice(from);
    expect(steady.filter(({ tab }) => tab !== 'e')).toEqual([]);
    expect(Math.min(...steady.slice(1).map(({ at }, i) => at - steady[i].at))).toBeGreaterThan(140);
    for (const tab of all) await shows(tab, { value: requests.length - 1, running: true });
  });
});

describe('another tab takes over', () => {
  const settings = { period: 100, whileHidden: true };

  it('when the leader closes', async () => {
    const [a, b] = await openAll('ab', settings);
    await eventually(senders).toMatch(/b$/);
    await close(b);
    await eventually(senders).toMatch(/baa+$/);
    const values = await a.evaluate(() => page.states.map(({ value }) => value));
    expect(values).toEqual(values.toSorted((x, y) => x - y));
  });

  it('when the leader hides, and none polls while all are hidden', async () => {
    const [a] = await openAll('ab', { period: 100 });
    await eventually(senders).toMatch(/b$/);
    await a.send('Page.bringToFront');
    await eventually(senders).toMatch(/baa+$/);
    await openBlank();
    await eventually(() => a.evaluate(() => document.hidden && !page.states.at(-1).running)).toBe(true);
    const before = senders();
    await quiet(1300);
    expect(senders()).toBe(before);
  });

  it('when the leader freezes, even if it is hidden itself, and the frozen one catches up', async () => {
    const [a, b] = await openAll('ab', settings);
    await leads(b);
    await openBlank();
    await b.send('Page.setWebLifecycleState', { state: 'frozen' });
    await eventually(senders).toMatch(/aa$/);
    await leads(a);
    await hangNext();
    await b.send('Page.setWebLifecycleState', { state: 'active' });
    await shows(b, { value: requests.length - 1 });
  });

  it('when the leader holds the lock and answers nothing', async () => {
    const a = await openBlank();
    await a.evaluate(
      (name) => new Promise((held) => navigator.locks.request(name, () => new Promise(() => held()))),
      NAME,
    );
    await shows(await open('b'), { value: 1 });
  });

  it('when the leader is kept for the Back button, and hands back when it returns', async () => {
    const [a, b] = await openAll('ab', settings);
    await leads(b);
    await b.send('Page.navigate', { url: `${site.url}?elsewhere` });
    await eventually(senders).toMatch(/aa$/);
    await leads(a);
    await b.evaluate(() => history.back());
    await eventually(senders).toMatch(/abb+$/);
  });

  it('in the middle of a request, which is aborted and made again', async () => {
    const [a, b] = await openAll('ab');
    await leads(b);
    reply = hang;
    await refresh(b);
    await eventually(senders).toBe('ab');
    await shows(a, { running: true });
    reply = answer;
    await a.send('Page.bringToFront');
    await shows(b, { value: 3, failures: 0, running: false });
    await eventually(() => requests[1].closed).toBe(true);
    expect(senders()).toBe('aba');
  });

  it('and keeps to a ban, even for a refresh', async () => {
    reply = ban(3600);
    const [a, b] = await openAll('ab', { period: 10 });
    await leads(b);
    await Promise.all([refresh(a), refresh(b)]);
    await quiet();
    expect(senders()).toBe('a');
    await shows(b, { failures: 1, error: { name: 'Response', message: 'Too Many Requests', status: 429 } });
  });

  it('and keeps to a pause that began while it followed', async () => {
    const [a, b] = await openAll('ab');
    await leads(b);
    await a.evaluate(() => page.paused.next(true));
    reply = hang;
    await refresh(b);
    await shows(a, { running: true });
    await eventually(senders).toBe('ab');
    await close(b);
    await shows(a, { value: 1, running: false });
    await quiet();
    expect(senders()).toBe('ab');
  });

  it("when the leader's until fires, which ends only that tab", async () => {
    const [a, b, c] = await openAll('abc', settings);
    await leads(c);
    for (const tab of [b, c]) {
      await tab.evaluate(() => page.until.next());
      await eventually(() => tab.evaluate(() => page.end)).toBe('complete');
    }
    await eventually(senders).toMatch(/aa$/);
    expect(await a.evaluate(() => page.end)).toBeUndefined();
  });
});

it('keeps the lead in one of two visible windows', async () => {
  const [a] = await openAll('a');
  const b = await open('b', {}, { newWindow: true });
  await shows(b, { value: 1 });
  expect(await Promise.all([a, b].map((tab) => tab.evaluate(() => document.hidden)))).toEqual([false, false]);
  await refresh(b);
  await shows(b, { value: 2 });
  expect(senders()).toBe('aa');
});

it("passes on a hidden tab's refreshes, and joins those that come together", async () => {
  const [a, b] = await openAll('ab');
  await leads(b);
  await a.evaluate(() => [1, 2, 3].forEach(() => page.refresh.next()));
  await eventually(() => stateOf(a)).toSatisfy(isRefreshed);
  await quiet();
  expect(await b.evaluate(() => page.states.filter(({ running }) => running).length)).toBeLessThan(3);
});

describe('a refresh outlives its leader', () => {
  /** Opens two tabs. The second leads, and the server has just banned it. */
  async function openBanned() {
    const [a, b] = await openAll('ab');
    await leads(b);
    reply = ban(2);
    await refresh(b);
    await shows(a, { failures: 1 });
    reply = answer;
    return [a, b];
  }

  it('if it waits for a ban, and the leader hides', async () => {
    const [a, b] = await openBanned();
    await refresh(b);
    await a.send('Page.bringToFront');
    await shows(a, { value: 3 });
    expect(requests[2].at - requests[1].at).toBeGreaterThan(1900);
  });

  it('if it waits for a ban, and a tab that opens later takes over', async () => {
    const [a] = await openBanned();
    await refresh(a);
    await shows(await open('c'), { value: 3 });
  });

  it('if the leader leaves as soon as it hears of it, and a third tab takes over', async () => {
    const [a, b, c] = await openAll('abc');
    await leads(c);
    await c.evaluate((name) => {
      window.spy = new BroadcastChannel(name);
      window.spy.onmessage = ({ data }) => data.type === 'refresh' && page.subscription.unsubscribe();
    }, NAME);
    await b.evaluate(() => (page.refresh.next(), page.subscription.unsubscribe()));
    await shows(a, { value: 2 });
    expect(senders()).toBe('aa');
  });
});

it("joins the leader's refresh with those of the same event, and keeps a later one", async () => {
  const [a, b] = await openAll('ab');
  await leads(b);
  const runs = () => b.evaluate(() => page.states.filter(({ running }) => running).length);
  // The leader refreshes in the task in which it hears the other tab, so no delay of the machine can part the two.
  await b.evaluate((name) => {
    window.spy = new BroadcastChannel(name);
    window.spy.addEventListener('message', () => page.refresh.next(), { once: true });
  }, NAME);
  await refresh(a);
  await eventually(() => stateOf(a)).toSatisfy(isRefreshed);
  await quiet();
  expect(await runs()).toBe(1);

  reply = hang;
  await refresh(b);
  await shows(a, { running: true });
  await refresh(a);
  await eventually(runs).toBe(3);
});

it('refreshes at once in a tab that is alone', async () => {
  const [a] = await openAll('a');
  expect(await a.evaluate(() => (page.refresh.next(), page.states.at(-1).running))).toBe(true);
});

it('keeps a refresh that is asked for before there is a leader', async () => {
  const a = await openBlank();
  await a.evaluate(
    `() => { (${startPolling})({ id: 'a', round: ${round} }); page.paused.next(true); page.refresh.next(); }`,
  );
  await shows(a, { value: 1 });
});

it('keeps a refresh in a tab that has lost the lead and does not know it yet', async () => {
  const [b, a] = await openAll('ba');
  await leads(a);
  const blocked = new Promise((resolve) => (reply = resolve));
  const refreshed = a.evaluate((round) => {
    // A synchronous request blocks this tab, so it hears nothing until the server answers.
    const request = new XMLHttpRequest();
    request.open('GET', `/api/x/${round}`, false);
    request.send();
    page.refresh.next();
  }, round);
  const response = await blocked;
  reply = answer;
  await b.send('Page.bringToFront');
  // The blocked tab cannot give up the front lock, so this one is given its place.
  await b.evaluate((name) => void navigator.locks.request(`${name}:front`, { steal: true }, () => {}), NAME);
  await leads(b);
  response.end();
  await refreshed;
  for (const tab of [a, b]) await eventually(() => stateOf(tab)).toSatisfy(isRefreshed);
});

it('makes a refresh once, and not again each time that its tab takes the lead', async () => {
  const [a, b] = await openAll('ab');
  await leads(b);
  await refresh(b);
  await shows(a, { value: 2, running: false });
  for (const tab of [a, b]) await tab.send('Page.bringToFront').then(() => leads(tab));
  await quiet();
  expect(senders()).toBe('ab');
});

it('gives a new tab the last value from a follower, if the leader answers nothing', async () => {
  const [, b] = await openAll('ab');
  await leads(b);
  await b.evaluate(() => (BroadcastChannel.prototype.postMessage = () => {}));
  await shows(await open('c'), { value: 1 });
  expect(senders()).toBe('a');
});

it('keeps different names apart, and refuses a name that is no text', async () => {
  const [a] = await openAll('a', { name: 'orders:ada' });
  const [b] = await openAll('b', { name: 'orders:bob' });
  expect([(await stateOf(a)).value, (await stateOf(b)).value]).toEqual([1, 2]);
  for (const name of ['', undefined])
    await expect(b.evaluate((name) => rx.shareAcrossTabs(name), name)).rejects.toThrow('must be text that names');
});

it('completes in every tab when the poll is done', async () => {
  const all = await openAll('ab', { doneAt: 2 });
  await leads(all[1]);
  await refresh(all[1]);
  for (const tab of all) await eventually(() => tab.evaluate(() => page.end)).toBe('complete');
  await shows(all[0], { value: 2 });
  expect(senders()).toBe('ab');
});

describe('going offline', () => {
  async function setOffline(tab, offline) {
    await tab.send('Network.enable');
    const conditions = { offline, latency: 0, downloadThroughput: -1, uploadThroughput: -1 };
    await tab.send('Network.emulateNetworkConditions', conditions);
    await eventually(() => tab.evaluate(() => navigator.onLine)).toBe(!offline);
  }

  it('stops the requests, and coming back starts one that is due', async () => {
    const [a] = await openAll('a', { period: 100 });
    await setOffline(a, true);
    await quiet();
    await shows(a, { running: false });
    const count = await a.evaluate(() => page.states.length);
    await quiet(600);
    expect(await a.evaluate(() => page.states.length)).toBe(count);

    // This listener comes after the poll's own, so it sees what the poll has done in the same event.
    await a.evaluate(() => addEventListener('online', () => (page.whenOnline = page.states.at(-1).running)));
    const before = requests.length;
    await setOffline(a, false);
    await eventually(() => a.evaluate(() => page.whenOnline)).toBe(true);
    await eventually(() => requests.length).toBeGreaterThan(before);
  });

  it('and coming back starts none that is not due', async () => {
    const [a] = await openAll('a');
    await setOffline(a, true);
    await setOffline(a, false);
    await quiet();
    expect(senders()).toBe('a');
  });
});

it('ignores messages that it cannot read', async () => {
  const [a, b] = await openAll('ab');
  await leads(b);
  await b.evaluate((name) => {
    const [channel, serial] = [new BroadcastChannel(name), Date.now() + 1000];
    const next = (shared) => ({ type: 'next', shared });
    const unreadable = [null, 'text', [], { type: 'upgrade' }, { type: 'error' }, next(), next(7), next({ serial })];
    unreadable.push(next({ value: { failures: 0 } }), next({ value: 'no state', serial }));
    unreadable.push(next({ value: { failures: 0 }, serial, rest: { ms: 'long' } }));
    unreadable.push({ type: 'refresh', stamp: 'now' }, next({ value: { failures: 0 }, serial, served: 'all' }));
    for (const message of unreadable) channel.postMessage(message);
    // Without a rest, the leader would take it for a run that was cut off, and replace the value.
    const rest = { from: Date.now(), ms: 3_600_000, banMs: 0 };
    channel.postMessage(next({ value: { value: 'readable', failures: 0 }, serial, rest }));
  }, NAME);
  await shows(a, { value: 'readable' });
  expect(await a.evaluate(() => [page.states.length, page.end ?? 'open'])).toEqual([2, 'open']);
});

it('aborts the request on unsubscribing, and leaves no timer, lock, channel or listener', async () => {
  const a = await openBlank();
  await a.evaluate(() => {
    const live = (window.live = { timers: new Set(), listeners: new Set(), channels: new Set() });
    const after = (owner, name, note) => {
      const original = owner[name];
      owner[name] = function (...args) {
        const result = original.apply(this, args);
        note.call(this, result, ...args);
        return result;
      };
    };
    for (const kind of ['Timeout', 'Interval']) {
      after(window, `set${kind}`, (id) => live.timers.add(id));
      after(window, `clear${kind}`, (_, id) => live.timers.delete(id));
    }
    after(EventTarget.prototype, 'addEventListener', (_, __, listener) => live.listeners.add(listener));
    after(EventTarget.prototype, 'removeEventListener', (_, __, listener) => live.listeners.delete(listener));
    after(BroadcastChannel.prototype, 'postMessage', function () {
      live.channels.add(this);
    });
    after(BroadcastChannel.prototype, 'close', function () {
      live.channels.delete(this);
    });
  });
  const live = () => a.evaluate(() => Object.values(window.live).map(({ size }) => size));

  for (const phase of ['waiting', 'running']) {
    reply = phase === 'waiting' ? answer : hang;
    await a.evaluate(startPolling, { id: 'a', round });
    await (phase === 'waiting' ? shows(a, { value: 1 }) : eventually(senders).toBe('aa'));
    if (phase === 'waiting') expect(await live()).not.toContain(0);
    await a.evaluate(() => page.subscription.unsubscribe());
    expect(await live()).toEqual([0, 0, 0]);
    await eventually(() => locksOf(a)).toEqual({ held: [], pending: [] });
    await eventually(() => requests.at(-1).closed).toBe(true);
  }
});

describe('a source that is no poll', () => {
  async function openShared() {
    const tab = await openBlank();
    await tab.evaluate(() => {
      window.page = { states: [], source: new rx.Subject() };
      page.subscription = page.source.pipe(rx.shareAcrossTabs('orders')).subscribe({
        next: (value) => page.states.push(value),
        error: (error) => (page.end = [error instanceof Error, error.name, error.message, error.status]),
        complete: () => (page.end = ['complete']),
      });
    });
    await eventually(() => tab.evaluate(() => page.source.observed)).toBe(true);
    return tab;
  }

  it.each([
    ['completion', () => page.source.complete(), ['complete']],
    ['an error', () => page.source.error(new RangeError('bad')), [true, 'RangeError', 'bad', null]],
    [
      'an error whose clone would lose its status',
      () => page.source.error(Object.assign(new Error('gone'), { status: 410 })),
      [false, 'Error', 'gone', 410],
    ],
    [
      'the refusal of a value that cannot be cloned',
      () => page.source.next(new Response()),
      [false, 'ScheduleError', expect.stringContaining('must be plain data'), null],
    ],
  ])('is subscribed to in one tab, and shares its values and %s', async (_, finish, end) => {
    const [a, b] = [await openShared(), await openShared()];
    await eventually(() => a.evaluate(() => page.source.observed)).toBe(false);
    await b.evaluate(() => ['x', 'y'].forEach((value) => page.source.next(value)));
    await b.evaluate(finish);
    await eventually(() => a.evaluate(() => page.end)).toEqual(end);
    expect(await a.evaluate(() => page.states)).toEqual(['x', 'y']);
  });
});

describe('each tab polls for itself', () => {
  it.each([
    ['Web Locks', () => delete Navigator.prototype.locks],
    ['BroadcastChannel', () => delete window.BroadcastChannel],
  ])('without %s', async (_, remove) => {
    for (const id of 'ab') {
      const tab = await openBlank();
      await tab.evaluate(remove);
      await tab.evaluate(startPolling, { id, round });
      await shows(tab, { failures: 0 });
    }
    expect(senders()).toBe('ab');
  });

  it('in a sandboxed frame, where the browser refuses locks', async () => {
    const tab = await openBlank();
    const seen = await tab.evaluate(() => {
      const script = `rx.poll(() => typeof navigator.locks, '1h').pipe(rx.shareAcrossTabs('orders'))
        .subscribe({ next: ({ value }) => parent.postMessage(value, '*'), error: () => parent.postMessage('error', '*') })`;
      const srcdoc = `<script src="/rx.js"></script><script>${script}</script>`;
      document.body.append(Object.assign(document.createElement('iframe'), { sandbox: 'allow-scripts', srcdoc }));
      return new Promise((resolve) => addEventListener('message', ({ data }) => resolve(data)));
    });
    expect(seen).toBe('object');
  });
});
