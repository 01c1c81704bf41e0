// Many keys due at one instant, on real servers, with default options. Each figure is from a new process with a heap of 1 GB.
import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { startPostgres, startRedis } from '../../integration/support/servers.js';

const ROUNDS = Math.ceil(Number(process.env.ROUNDS ?? 9) / 3);
const [FEW, MANY, ON_FILES] = [5000, 50_000, 10_000];
const WAYS = { lease: 'lease', claimTick: 'claimTick', resumeTick: 'resumeTick and lease' };
const SERVERS = [
  { name: 'Redis', kind: 'ioredis', start: startRedis, againstBare: 4 },
  { name: 'PostgreSQL', kind: 'pg', start: startPostgres, againstBare: 0.5 },
];

async function measure(kind, place, way, keys) {
  const program = fileURLToPath(new URL('../crowd.js', import.meta.url));
  const node = [process.execPath, '--max-old-space-size=1024', program, kind, `${place}`, way, `${keys}`];
  const limited = ['-c', 'ulimit -n 1024 && exec "$@"', 'sh', ...node];
  const { stdout, stderr } = await promisify(execFile)('sh', limited, { maxBuffer: Infinity });
  if (stderr) console.log(`  ${way} reported: ${stderr.slice(0, 200)}`);
  const result = JSON.parse(stdout);
  return { ...result, wrong: Math.abs(keys - result.runs) };
}

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

function report(label, text, holds) {
  console.log(`  ${label.padEnd(44)}${text}${holds ? '' : '   MISSES ITS TARGET'}`);
  if (!holds) process.exitCode = 1;
}

function reportRuns(label, results, mostSeconds = Infinity) {
  const [seconds, cpu, megabytes] = ['seconds', 'cpuSeconds', 'megabytes'].map((name) =>
    median(results.map((result) => result[name])),
  );
  const wrong = Math.max(...results.map((result) => result.wrong));
  const text = `${seconds.toFixed(2)} s, ${cpu.toFixed(2)} s of CPU, ${megabytes.toFixed(0)} MB, ${wrong} lost or doubled`;
  report(label, text, wrong === 0 && seconds <= mostSeconds);
}

function reportRatio(label, ratios, most) {
  report(label, `${median(ratios).toFixed(2)}x (at most ${most}x)`, median(ratios) <= most);
}

async function onServer({ name, kind, start, againstBare }) {
  console.log(`\n${MANY} keys due at one instant on ${name}, median of ${ROUNDS} rounds`);
  const server = await start();
  const rounds = [];
  try {
    while (rounds.length < ROUNDS) {
      const round = { few: {}, bare: await measure(kind, server.port, 'bare', MANY) };
      for (const way of Object.keys(WAYS)) round[way] = await measure(kind, server.port, way, MANY);
      for (const way of ['lease', 'claimTick']) round.few[way] = await measure(kind, server.port, way, FEW);
      rounds.push(round);
    }
  } finally {
    await server.dispose();
  }

  const each = (pick) => rounds.map(pick);
  reportRuns(
    'the bare client',
    each((round) => round.bare),
  );
  for (const [way, label] of Object.entries(WAYS))
    reportRuns(
      label,
      each((round) => round[way]),
      60,
    );
  reportRatio(
    'lease against the bare client',
    each(({ lease, bare }) => lease.seconds / bare.seconds),
    againstBare,
  );
  for (const way of ['lease', 'claimTick'])
    for (const [figure, word] of Object.entries({ seconds: 'time', megabytes: 'memory' })) {
      const ratios = each((round) => round[way][figure] / round.few[way][figure]);
      reportRatio(`${way}, ${word} against ${FEW} keys`, ratios, 12);
    }
}

async function onFiles() {
  console.log(`\n${ON_FILES} new keys due at one instant on fileStore, with at most 1,024 open files, one round`);
  for (const way of ['lease', 'claimTick']) {
    const folder = mkdtempSync(join(tmpdir(), 'rxtick-crowd-'));
    try {
      reportRuns(way, [await measure('file', folder, way, ON_FILES)]);
    } finally {
      rmSync(folder, { recursive: true });
    }
  }
}

export default async function crowd() {
  for (const server of SERVERS) await onServer(server);
  await onFiles();
}
