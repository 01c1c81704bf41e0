// A JobGroup: what an idle job holds and costs to start, and how the group grows on real servers.
import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { startPostgres, startRedis } from '../../integration/support/servers.js';
import { LONG_ROUNDS, report, ROUNDS, rounds, shareOf } from '../rounds.js';

const [FEW, MANY] = [5000, 50_000];
const SERVERS = [
  { name: 'Redis', kind: 'ioredis', start: startRedis },
  { name: 'PostgreSQL', kind: 'pg', start: startPostgres },
];

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

function check(label, text, holds) {
  console.log(`  ${label.padEnd(22)}${text}${holds ? '' : '   MISSES ITS TARGET'}`);
  if (!holds) process.exitCode = 1;
}

function inMemory() {
  const libraries = ['rxtick JobGroup', 'node-cron job'];
  const entries = libraries.map((library) => [library, 'live', library, 20_000]);
  const results = rounds(entries, ROUNDS, Infinity);
  const [own, peer] = results.values();
  for (const [title, field, unit, most] of [
    ['heap for each of 20,000 jobs', 'bytes', ' B', 1],
    ['time to start one', 'time', ' µs', 0.5],
  ]) {
    report(`${title} (the group's share)`, results, field, unit, shareOf);
    check('target', `at most ${most}x`, median(own.map((each, i) => each[field] / peer[i][field])) <= most);
  }
}

async function measure(kind, port, jobs) {
  const program = fileURLToPath(new URL('../group.js', import.meta.url));
  const args = ['--expose-gc', '--max-old-space-size=2048', program, kind, `${port}`, `${jobs}`];
  return JSON.parse((await promisify(execFile)(process.execPath, args)).stdout);
}

async function onServer({ name, kind, start }) {
  console.log(`\na group of ${FEW} and of ${MANY} jobs on ${name}, median of ${LONG_ROUNDS} rounds`);
  const server = await start();
  const [few, many] = [[], []];
  try {
    while (many.length < LONG_ROUNDS) {
      few.push(await measure(kind, server.port, FEW));
      many.push(await measure(kind, server.port, MANY));
    }
  } finally {
    await server.dispose();
  }

  for (const step of ['set', 'list', 'run', 'stop']) {
    const [small, large] = [few, many].map((results) => median(results.map((result) => result[step].seconds)));
    // Ten times the jobs may take ten times as long, and a fifth more for the noise.
    check(step, `${small.toFixed(2)} s and ${large.toFixed(2)} s, ${(large / small).toFixed(1)}x`, large / small <= 12);
  }
  const trips = [few, many].map((results) => Math.max(...results.map(({ list }) => list.trips)));
  check('round trips of list', trips.join(' and '), trips[1] <= MANY / 10);
  const total = (field) => [...few, ...many].reduce((sum, result) => sum + result[field], 0);
  check('runs lost or doubled', `${total('wrong')}, with ${total('errors')} errors of the store`, total('wrong') === 0);
  console.log(`  ${'heap after a run'.padEnd(22)}${median(many.map(({ bytes }) => bytes)).toFixed(0)} B for each job`);
  const megabytes = [few, many].map((results) => median(results.map((result) => result.megabytes)).toFixed(0));
  console.log(`  ${'peak memory'.padEnd(22)}${megabytes.join(' and ')} MB`);
}

export default async function group() {
  inMemory();
  for (const server of SERVERS) await onServer(server);
}
