// `poll` beside TanStack Query: the size of each, and the requests that each makes. Failures are played in virtual time,
// and tabs in Chromium. Both get the same period, and all else is at its default unless a row says otherwise.
/* global library */
import { once } from 'node:events';
import { createServer } from 'node:http';
import { setTimeout as pause } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import * as tanstack from '@tanstack/query-core';
import { build } from 'esbuild';
import * as rxtick from '../../../dist/esm/index.js';
import { VirtualClock } from '../../../dist/esm/testing/index.js';
import { launchBare } from '../../integration/support/devtools.js';

const [SECOND, MINUTE] = [1000, 60_000];

const ours = (browserNames) =>
  `export { poll } from "../../../dist/esm/index.js"; export { ${browserNames} } from "../../../dist/esm/browser/index.js"`;
const SMALLEST = ours('pageHidden, pageOffline');
const SHARING = ours('pageHidden, pageOffline, shareAcrossTabs');
const THEIRS = 'export { QueryClient, QueryObserver } from "@tanstack/query-core"';

async function bundle(contents, options) {
  const stdin = { contents, resolveDir: import.meta.dirname };
  const { outputFiles } = await build({ stdin, bundle: true, minify: true, format: 'esm', write: false, ...options });
  return outputFiles[0].contents;
}

const printRow = (label, cells) =>
  console.log(`  ${label.padEnd(50)}${cells.map((cell) => `${cell}`.padEnd(16)).join('')}`.trimEnd());

async function sizes() {
  console.log("\npolling: bundle, minified and gzipped (share of TanStack's)");
  const size = async (...args) => gzipSync(await bundle(...args), { level: 9 }).length;
  const theirs = await size(THEIRS);
  printRow('TanStack: QueryClient and QueryObserver', [`${theirs} B`]);
  for (const [label, contents, external] of [
    ['poll, pageHidden and pageOffline', SMALLEST, ['rxjs']],
    ['the same, with RxJS', SMALLEST, []],
    ['with shareAcrossTabs, without RxJS', SHARING, ['rxjs']],
  ]) {
    const own = await size(contents, { external });
    printRow(label, [`${own} B`, `${(own / theirs).toFixed(2)}x`]);
  }
}

/** Each starts to poll `load`. They run in Node and in the page, so they use nothing but their arguments. */
const pollers = {
  poll: ({ poll }, load, period) => poll(load, period).subscribe(),
  'paused, shared': ({ poll, pageHidden, pageOffline, shareAcrossTabs }, load, period) =>
    poll(load, period, { pauseWhen: [pageHidden(), pageOffline()] })
      .pipe(shareAcrossTabs('orders'))
      .subscribe(),
  TanStack: ({ QueryClient, QueryObserver }, queryFn, refetchInterval) => {
    const client = new QueryClient();
    client.mount();
    new QueryObserver(client, { queryKey: ['orders'], queryFn, refetchInterval }).subscribe(() => {});
  },
};

/** Makes TanStack behave as in a browser, on `clock`. */
function putTanStackOn(clock) {
  const timers = [];
  const clear = (id) => timers[id - 1]?.unsubscribe();
  function repeat({ callback, delay }) {
    this.schedule({ callback, delay }, delay);
    callback();
  }
  tanstack.environmentManager.setIsServer(() => false);
  tanstack.timeoutManager.setTimeoutProvider({
    setTimeout: (callback, delay) => timers.push(clock.schedule(callback, delay)),
    setInterval: (callback, delay) => timers.push(clock.schedule(repeat, delay, { callback, delay })),
    clearTimeout: clear,
    clearInterval: clear,
  });
}

/** The server fails from the first request until `length` has passed. Each answer takes 50 ms. */
async function playFailure(name, { period, length, headers }, clock) {
  const start = clock.elapsed;
  const times = [];
  const load = async () => {
    const at = clock.elapsed - start;
    times.push(at);
    await rxtick.sleep(50);
    if (at < length) throw new Response(null, { status: headers ? 429 : 503, headers });
    return 'orders';
  };
  pollers[name]({ ...rxtick, ...tanstack }, load, period);
  await clock.advanceBy(length + 10 * MINUTE);
  return { requests: times.filter((at) => at < length).length, delay: times.find((at) => at >= length) - length };
}

async function failures() {
  const names = ['poll', 'TanStack'];
  const clock = new VirtualClock();
  putTanStackOn(clock);
  console.log('\npolling: a server that fails, in virtual time');
  printRow('', names);
  for (const [label, failure] of Object.entries({
    "an hour's outage, period 1 min": { period: MINUTE, length: 60 * MINUTE },
    'a 60 s ban, period 10 s': { period: 10 * SECOND, length: MINUTE, headers: { 'Retry-After': '60' } },
    'one failed request, period 1 min': { period: MINUTE, length: 50 },
  })) {
    const results = [];
    for (const name of names) results.push(await clock.run(() => playFailure(name, failure, clock)));
    printRow(
      `${label}: requests`,
      results.map(({ requests }) => requests),
    );
    printRow(
      '  wait for fresh data once it is over',
      results.map(({ delay }) => `${(delay / SECOND).toFixed(1)} s`),
    );
  }
}

const WATCH = 10 * SECOND;

/** Each opens tabs that poll every second, and gives what happens while their requests are counted. */
const tabScenes = {
  async 'one visible tab'(open) {
    await open();
    return () => pause(WATCH);
  },
  async 'one hidden tab'(open, openBlank) {
    await open();
    await openBlank();
    return () => pause(WATCH);
  },
  async 'five tabs, and the next in front every 0.5 s'(open) {
    const tabs = [await open(), await open(), await open(), await open(), await open()];
    return async () => {
      const end = Date.now() + WATCH;
      for (let turn = 0; Date.now() < end; turn++)
        await Promise.all([tabs[turn % 5].send('Page.bringToFront'), pause(500)]);
    };
  },
  async 'five windows side by side'(open) {
    for (let count = 0; count < 5; count++) await open({ newWindow: true });
    return () => pause(WATCH);
  },
};

async function countInTabs(scene, name, script) {
  let requests = 0;
  const server = createServer(({ url }, response) => {
    if (url === '/orders') response.end(`${++requests}`);
    else if (url === '/library.js') response.end(script);
    else response.setHeader('content-type', 'text/html').end('<script src="/library.js"></script>');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const browser = launchBare();
  const open = async (options) => {
    const tab = await browser.open(`http://127.0.0.1:${server.address().port}/`, options);
    while (!(await tab.evaluate(() => typeof library === 'object'))) await pause(20);
    const load = async () => (await fetch('/orders', { cache: 'no-store' })).json();
    await tab.evaluate(`() => void (${pollers[name]})(library, ${load}, ${SECOND})`);
    return tab;
  };
  try {
    const watch = await scene(open, () => browser.open('about:blank'));
    await pause(500);
    const before = requests;
    await watch();
    return requests - before;
  } finally {
    await browser.close();
    server.close();
  }
}

async function tabs() {
  const script = await bundle(`${SHARING}; ${THEIRS}`, { format: 'iife', globalName: 'library' });
  const names = Object.keys(pollers);
  console.log(`\npolling: requests in ${WATCH / SECOND} s with a period of 1 s, in Chromium`);
  console.log('  ("paused, shared" is poll with pageHidden, pageOffline and shareAcrossTabs)');
  printRow('', names);
  for (const [label, scene] of Object.entries(tabScenes)) {
    const counts = [];
    for (const name of names) counts.push(await countInTabs(scene, name, script));
    printRow(label, counts);
  }
}

export default async function poll() {
  await sizes();
  await failures();
  await tabs();
}
