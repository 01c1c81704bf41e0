// How every topic takes its measurements and prints them.
import { spawnSync } from 'node:child_process';
import { ZONE } from './work.js';

export const ROUNDS = Number(process.env.ROUNDS ?? 9);
/** For starting and firing, which last a third of a second and so vary most. */
export const BRIEF_ROUNDS = ROUNDS * 3;
/** For the sections that count to a million, and compare with no peer. */
export const LONG_ROUNDS = Math.ceil(ROUNDS / 3);
/** A peer whose measurement takes longer than this has one round only, and past the limit none. */
const [SLOW_MS, LIMIT_MS] = [4000, 90_000];

/** Runs one of the measures in measure.js, in a new process. */
export function measure(name, library, argument) {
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
export function rounds(entries, count = LONG_ROUNDS, slowMs = SLOW_MS) {
  const results = new Map(entries.map(([label]) => [label, []]));
  const dropped = new Set();
  for (let round = 0; round < count; round++) {
    for (const [label, ...args] of entries.filter(([each]) => !dropped.has(each))) {
      const start = performance.now();
      const result = measure(...args);
      results.get(label).push(result);
      const isPeer = !/^(rxtick|setTimeout)/.test(args[1]);
      if (result.failed || (isPeer && performance.now() - start > slowMs)) dropped.add(label);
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
export function report(title, results, field, unit, ratio) {
  console.log(`\n${title}`);
  const [own] = results.values();
  for (const [label, all] of results) {
    const figures = all.filter(({ failed }) => !failed).map((result) => result[field]);
    const ratios = all !== own && ratio ? figures.map((figure, i) => ratio(own[i][field], figure)) : [];
    const text = figures.length > 0 ? spread(figures, unit) : all[0].failed;
    console.log(`  ${label.padEnd(22)}${text.padEnd(34)}${ratios.length > 0 ? spread(ratios, 'x') : ''}`);
  }
}

export const timesFaster = (own, other) => other / own;
export const shareOf = (own, other) => own / other;
