// Prints the figures of docs/performance.md. To run some sections only: node test/bench/run.js search live
// Each file in topics is one more section, named after the file.
import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { BUNDLED, bundleParts, bundleSize } from './bundle.js';
import { BRIEF_ROUNDS, LONG_ROUNDS, measure, report, ROUNDS, rounds, shareOf, timesFaster } from './rounds.js';
import { searches } from './work.js';

const SEARCHERS = ['cron-schedule', 'croner', 'cron-parser', 'cron'];
const STARTERS = ['cron-schedule', 'croner', 'cron', 'node-cron', 'node-schedule', 'setTimeout'];

const beside = (name, peers, argument, count = ROUNDS) =>
  rounds(
    ['rxtick', ...peers].map((library) => [library, name, library, argument]),
    count,
  );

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
        `  ${library.padEnd(22)}${`${size} B`.padEnd(34)}${library === 'rxtick' ? '' : `${(own / size).toFixed(2)}x`}`,
      );
    }
    console.log("\nrxtick's bundle by folder, before gzip");
    for (const [folder, bytes] of Object.entries(await bundleParts())) console.log(`  ${folder.padEnd(22)}${bytes} B`);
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
