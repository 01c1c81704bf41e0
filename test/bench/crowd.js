// One process in which many keys come due at one instant. It prints how many ran, how long that took, and its memory.
// Usage: node crowd.js <kind of store> <port or folder> <way> <keys>
import { setTimeout as pause } from 'node:timers/promises';
import { claimTick, every, lease, resumeTick, timeoutExhaust, wallClockTick } from '../../dist/esm/index.js';
import { connect } from '../integration/support/connect.js';

const [kind, place, way] = process.argv.slice(2);
const keys = Array.from({ length: Number(process.argv[5]) }, (_, index) => `tenant:${index}`);
const { store, client } = await connect(kind, place);

let runs = 0;
const work = async () => void runs++;
const pipelines = {
  lease: (key, when) => wallClockTick(when, since).pipe(timeoutExhaust(work, { lease: lease(store, key) })),
  claimTick: (key, when) => wallClockTick(when, since).pipe(claimTick(store, key), timeoutExhaust(work)),
  resumeTick: (key, when) =>
    resumeTick(store, key, when, since).pipe(timeoutExhaust(work, { lease: lease(store, key) })),
};
const since = { since: Date.now() };

/** The least that any lock does: one conditional write to take it, and one to let go. */
const bareLocks = {
  ioredis() {
    const lua = "if redis.call('GET', KEYS[1]) == ARGV[1] then return redis.call('DEL', KEYS[1]) end";
    client.defineCommand('unlock', { numberOfKeys: 1, lua });
    return [(key) => client.set(key, 'me', 'PX', 30_000, 'NX'), (key) => client.unlock(key, 'me')];
  },
  async pg() {
    client.options.max = 16;
    await client.query('CREATE TABLE locks (key text PRIMARY KEY, holder text, until timestamptz)');
    const take = `INSERT INTO locks VALUES ($1, 'me', now() + '30s')
      ON CONFLICT (key) DO UPDATE SET holder = excluded.holder, until = excluded.until WHERE locks.until < now()`;
    const release = "UPDATE locks SET until = now() WHERE key = $1 AND holder = 'me'";
    return [take, release].map((text) => (key) => client.query(text, [key]));
  },
};

/** Each gives the time from which it counts. */
async function runBare() {
  const [take, release] = await bareLocks[kind]();
  const [start, unserved] = [Date.now(), keys.values()];
  async function serve() {
    for (const key of unserved)
      await take(key)
        .then(work)
        .then(() => release(key));
  }
  await Promise.all(Array.from({ length: 16 }, serve));
  return start;
}

async function runPipelines() {
  // This leaves time to subscribe, and for `resumeTick` to store its starting marks.
  const due = Date.now() + 500 + keys.length / (way === 'resumeTick' ? 10 : 25);
  const when = every('1h', { from: Math.ceil(due) });
  let open = keys.length;
  const ended = new Promise((resolve, error) => {
    const observer = { error, next: () => --open === 0 && resolve() };
    // A tick that is lost gives no run.
    setTimeout(resolve, due - Date.now() + 120_000);
    for (const key of keys) pipelines[way](key, when).subscribe(observer);
  });
  const start = Math.max(due, Date.now());
  await pause(start - Date.now() - 50);
  cpuBefore = process.cpuUsage();
  await ended;
  return start;
}

if (kind === 'ioredis') await client.flushall();
if (kind === 'pg') await client.query('DROP TABLE IF EXISTS locks, rxtick_marks, rxtick_records');
const memoryBefore = process.memoryUsage.rss();
let cpuBefore = process.cpuUsage();
const start = await (way === 'bare' ? runBare() : runPipelines());
const [seconds, { user, system }] = [(Date.now() - start) / 1000, process.cpuUsage(cpuBefore)];
const megabytes = (process.resourceUsage().maxRSS * 1024 - memoryBefore) / 2 ** 20;
console.log(JSON.stringify({ runs, seconds, cpuSeconds: (user + system) / 1e6, megabytes }));
process.exit();
