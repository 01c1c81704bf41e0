// Prints the figures of docs/performance.md. To run some sections only: node test/bench/run.js search live
// Each file in topics is one more section, named after the file.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { BUNDLED, bundleParts, bundleSize } from './bundle.js';
import { searches, ZONE } from './work.js';

const ROUNDS = Number(process.env.ROUNDS ?? 9);
/** For starting and firing, which last a third of a second and so vary most. */
const BRIEF_ROUNDS = ROUNDS * 3;
/** For the sections that count to a million, and compare with no peer. */
const LONG_ROUNDS = Math.ceil(ROUNDS / 3);
/** A peer whose measurement takes longer than this has one round only, and past the limit none. */
const [SLOW_MS, LIMIT_MS] = [4000, 90_000];

const SEARCHERS = ['cron-schedule', 'croner', 'cron-parser', 'cron'];
const STARTERS = ['cron-schedule', 'croner', 'cron', 'node-cron', 'node-schedule', 'setTimeout'];

function measure(name, library, argument) {
  const args = [
    '--expose-gc',
    '--max-old-space-size=8192',
    `${import.meta.dirname}/measure.js`,
    name,
    library,
    `${argument}`,
  ];
  const { stdout, stderr, status, signal } = spawnSync(process.execPath, args, {
    env: { ...process.env, TZ: ZONE },
    encoding: 'utf8',
    timeout: LIMIT_MS,
    killSignal: 'SIGKILL',
    maxBuffer: 2 ** 28,
  });
  const result =
    status === 0 ? JSON.parse(stdout.split('\n').at(-1)) : { failed: signal ? `did not finish (${signal})` : stderr };
  if (result.failed && (library.startsWith('rxtick') || status))
    throw new Error(`${name} ${library} ${argument}: ${result.failed}`);
  return result;
}

/** Rounds of `[label, name, library, argument]`, taken in turn so that a busy spell falls on all alike. */
function rounds(entries, count = LONG_ROUNDS) {
  const results = new Map(entries.map(([label]) => [label, []]));
  const dropped = new Set();
  for (let round = 0; round < count; round++) {
    for (const [label, ...args] of entries.filter(([each]) => !dropped.has(each))) {
      const start = performance.now();
      const result = measure(...args);
      results.get(label).push(result);
      const isPeer = !/^(rxtick|RxJS|setTimeout)/.test(args[1]);
      if (result.failed || (isPeer && performance.now() - start > SLOW_MS)) dropped.add(label);
    }
  }
  return results;
}

const short = (number) => (Math.abs(number) >= 100 ? number.toFixed(0) : number.toPrecision(2 + (number >= 10)));
function spread(numbers, unit = '') {
  const sorted = numbers.toSorted((a, b) => a - b);
  const range = sorted.length > 1 ? `${short(sorted[0])} to ${short(sorted.at(-1))}` : 'one round';
  return `${short(sorted[sorted.length >> 1])}${unit} (${range})`;
}

/** Each row's median, and its ratio to the first row within each round. */
function report(title, results, field, unit, ratio) {
  console.log(`\n${title}`);
  const [own] = results.values();
  for (const [label, all] of results) {
    const figures = all.filter(({ failed }) => !failed).map((result) => result[field]);
    const ratios = all !== own && ratio ? figures.map((figure, i) => ratio(own[i][field], figure)) : [];
    const text = figures.length > 0 ? spread(figures, unit) : all[0].failed;
    console.log(`  ${label.padEnd(15)}${text.padEnd(34)}${ratios.length > 0 ? spread(ratios, 'x') : ''}`);
  }
}

const beside = (name, peers, argument, count = ROUNDS) =>
  rounds(
    ['rxtick', ...peers].map((library) => [library, name, library, argument]),
    count,
  );
const timesFaster = (own, other) => other / own;
const shareOf = (own, other) => own / other;

/** Peers have rules of their own for the nights on which the clocks change. Any other difference stops the run. */
function checkAnswers(search, peers) {
  const { schedules, instant } = searches[search]();
  const own = measure('answers', 'rxtick', search);
  const offset = (time, timeZone) =>
    new Date(time).toLocaleString('en', { timeZone, timeZoneName: 'longOffset' }).split('GMT')[1];
  for (const peer of peers) {
    const differing = measure('answers', peer, search).flatMap((answer, i) => (answer === own[i] ? [] : i));
    for (const i of differing) {
      const [expression, zone] = schedules[i % schedules.length];
      const nearChange = [instant(i), own[i]].some(
        (time) => offset(time - 86_400_000, zone) !== offset(time + 86_400_000, zone),
      );
      if (!nearChange) throw new Error(`${peer} disagrees on "${expression}" in ${zone} after ${instant(i)}`);
    }
    if (differing.length > 0)
      console.log(
        `\n(${search}: ${peer} differs on ${differing.length} of ${own.length} answers, each beside a clock change)`,
      );
  }
}

const sections = {
  search() {
    const cases = {
      mix: ['dense and sparse expressions', SEARCHERS],
      rules: ['with L and # too', ['croner', 'cron-parser']],
      distinct: ['2,000 distinct expressions', ['cron-schedule', 'croner']],
      zones: ['every zone at once', ['croner']],
      unseen: ['each in a week never asked about', ['cron-schedule', 'croner']],
    };
    for (const [search, [title, peers]] of Object.entries(cases)) {
      checkAnswers(search, peers);
      report(`next, ${title} (times faster)`, beside('next', peers, search), 'time', ' µs', timesFaster);
    }
  },

  first() {
    const results = beside('first', SEARCHERS);
    report("loading, RxJS included (rxtick's share)", results, 'load', ' ms', shareOf);
    report("first parse and next (rxtick's share)", results, 'time', ' ms', shareOf);
  },

  live() {
    const results = beside('live', STARTERS, 20_000, BRIEF_ROUNDS);
    report("heap for each of 20,000 distinct subscriptions (rxtick's share)", results, 'bytes', ' B', shareOf);
    report("time to parse and start one (rxtick's share)", results, 'time', ' µs', shareOf);
  },

  job() {
    const jobs = (name, peer, argument, count) =>
      rounds(
        ['rxtick job', peer].map((library) => [library, name, library, argument]),
        count,
      );
    const idle = jobs('live', 'node-cron job', 20_000, ROUNDS);
    report("heap for each of 20,000 whole jobs (rxtick's share)", idle, 'bytes', ' B', shareOf);
    report("time to parse and start one (rxtick's share)", idle, 'time', ' µs', shareOf);
    report("CPU for one run (rxtick's share)", jobs('run', 'RxJS job', 30_000, ROUNDS), 'time', ' µs', shareOf);
  },

  fire() {
    report(
      "CPU for each of 100,000 firings at one instant (rxtick's share)",
      beside('fire', STARTERS.toReversed(), 100_000, BRIEF_ROUNDS),
      'time',
      ' µs',
      shareOf,
    );
  },

  async bundle() {
    console.log("\nbundle, minified and gzipped (rxtick's share)");
    const own = await bundleSize('rxtick');
    for (const library of BUNDLED) {
      const size = await bundleSize(library);
      console.log(
        `  ${library.padEnd(15)}${`${size} B`.padEnd(34)}${library === 'rxtick' ? '' : `${(own / size).toFixed(2)}x`}`,
      );
    }
    console.log("\nrxtick's bundle by folder, before gzip");
    for (const [folder, bytes] of Object.entries(await bundleParts())) console.log(`  ${folder.padEnd(15)}${bytes} B`);
  },

  scale() {
    for (const library of ['rxtick', 'setTimeout']) {
      const results = rounds(
        [1e3, 1e4, 1e5, 1e6].map((count) => [count.toLocaleString('en'), 'scale', library, count]),
      );
      for (const step of ['start', 'stop'])
        report(
          `${library}: time to ${step} one, with this many live (times that of 1,000)`,
          results,
          step,
          ' µs',
          timesFaster,
        );
    }
  },

  idle() {
    report(
      'CPU while this many wait',
      rounds([1, 1e6].map((count) => [count.toLocaleString('en'), 'idle', 'rxtick', count])),
      'percent',
      '%',
    );
  },

  leaks() {
    report(
      'heap growth over a million',
      rounds([
        ['subscriptions', 'churn', 'rxtick'],
        ['ticks and runs', 'runs', 'rxtick'],
      ]),
      'bytes',
      ' B',
    );
  },
};

for (const file of readdirSync(`${import.meta.dirname}/topics`).filter((name) => name.endsWith('.js'))) {
  sections[file.slice(0, -'.js'.length)] = async () => (await import(`./topics/${file}`)).default();
}

const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(sections);
const unknown = chosen.find((name) => !Object.hasOwn(sections, name));
if (unknown) throw new Error(`There is no section "${unknown}"; choose from ${Object.keys(sections).join(', ')}`);

console.log(
  `Node ${process.version}, ${cpus().length} x ${cpus()[0].model}. Median (least to most) of ${LONG_ROUNDS}, ${ROUNDS} or ${BRIEF_ROUNDS} rounds.`,
);
for (const name of chosen) await sections[name]();
