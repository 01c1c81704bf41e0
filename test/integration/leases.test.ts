// Leases between real processes, on real servers. The tests wait for events and check their order, so they need no fast machine.
import { randomUUID } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { firstValueFrom, lastValueFrom, of } from 'rxjs';
import { lease, timeoutExhaust } from 'rxtick';
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest';
import { startNode } from '../support/runNode.js';
import { connect } from './support/connect.js';
import { manualExample } from './support/manualExample.js';
import { startProxy } from './support/proxy.js';
import { startAll, startPostgres, startRedis } from './support/servers.js';

let servers;
const folder = mkdtempSync(join(tmpdir(), 'rxtick-'));
beforeAll(async () => void (servers = await startAll()));
afterAll(() => Promise.all([servers?.dispose(), rmSync(folder, { recursive: true })]));

const TTL = 5000;
const placeOf = (kind) => (kind === 'file' ? folder : servers.of(kind).port);
const until = (condition) => vi.waitUntil(condition, { timeout: 45_000 });

/** The replicas of one job. `events(name)` gives what all of them have printed, in the order in which it happened. */
function jobOn(kind, { onTestFinished }, shared = {}) {
  const key = randomUUID();
  const log = [];
  const events = (name) => log.filter(({ event }) => event === name).sort((a, b) => a.at - b.at);

  async function launch(own = {}) {
    const settings = { kind, place: placeOf(kind), key, ttl: TTL, ...shared, ...own };
    const { child, done, printed } = startNode(['test/integration/programs/replica.js', JSON.stringify(settings)]);
    const replica = {
      printed,
      signal: (name) => child.kill(name),
      begin: (start) => child.stdin.end(`${start}`),
      exit: async () => expect(await done).toMatchObject({ code: 0, stderr: '' }),
      runs: () => events('run').flatMap((run) => (run.replica === replica ? (run.reason ?? run.status) : [])),
    };
    createInterface({ input: child.stdout }).on('line', (line) => log.push({ ...JSON.parse(line), replica }));
    onTestFinished(() => (child.kill('SIGKILL'), done));
    await printed('ready');
    return replica;
  }

  return {
    events,
    launch,
    /** Starts a replica for each of these settings. The first tick is due `lead` after all are ready. */
    async start(settings, lead = 500) {
      const replicas = await Promise.all(settings.map(launch));
      const start = Date.now() + lead;
      for (const replica of replicas) replica.begin(start);
      return { replicas, start };
    },
    holder: async () => (await until(() => events('start')[0])).replica,
    fences: (name) => events(name).map(({ fence }) => fence),
    expectNoOverlap() {
      const edges = [...events('start'), ...events('end')].sort((a, b) => a.at - b.at);
      const fences = [...new Set(edges.map(({ fence }) => fence))].sort((a, b) => a - b);
      expect(edges.map(({ event, fence }) => `${event} ${fence}`)).toEqual(
        fences.flatMap((fence) => [`start ${fence}`, `end ${fence}`]),
      );
    },
  };
}

const exitOf = (replicas) => Promise.all(replicas.map((replica) => replica.exit()));
const SKEWED = [{ skew: -300 }, {}, { skew: 40 }];

describe.concurrent.each(['file', 'ioredis', 'redis cluster', 'pg', 'pgbouncer'])('three replicas on %s', (kind) => {
  it('never overlap when the work outlasts the period', async (test) => {
    const job = jobOn(kind, test, { period: 500, ticks: 10, length: 1200 });
    const { replicas } = await job.start(SKEWED);
    await exitOf(replicas);
    job.expectNoOverlap();
    const started = job.events('start').map(({ scheduledAt }) => scheduledAt);
    expect(started.length).toBeGreaterThan(1);
    expect(started).toEqual([...new Set(started)].sort());
    expect(replicas.map((replica) => replica.runs().length)).toEqual([10, 10, 10]);
  });
});

describe.concurrent.each(['file', 'ioredis', 'pg'])('replicas on %s', (kind) => {
  it('run every tick once and in order under timeoutConcat', async (test) => {
    const job = jobOn(kind, test, { policy: 'timeoutConcat', period: 100, ticks: 10, length: 150 });
    const { replicas, start } = await job.start(SKEWED);
    await exitOf(replicas);
    job.expectNoOverlap();
    expect(job.events('start').map(({ scheduledAt }) => (scheduledAt - start) / 100)).toEqual([...Array(10).keys()]);
  });

  it("cancel another's run under timeoutSwitch, and wait until it has let go", async (test) => {
    const job = jobOn(kind, test, { policy: 'timeoutSwitch', firstLength: '1h' });
    const [older, newer] = await Promise.all([job.launch(), job.launch()]);
    older.begin(Date.now());
    await job.holder();
    newer.begin(Date.now());
    await exitOf([older, newer]);
    job.expectNoOverlap();
    expect([older.runs(), newer.runs()]).toEqual([['superseded'], ['ok']]);
  });

  it('leave a run alone that lasts longer than ttl', async (test) => {
    const job = jobOn(kind, test, { length: TTL * 1.5 });
    const { replicas } = await job.start([{ skew: 60_000 }, {}]);
    await exitOf(replicas);
    expect(job.fences('start')).toEqual([1]);
    expect(replicas.flatMap((replica) => replica.runs()).sort()).toEqual(['elsewhere', 'ok']);
  });

  it.for([
    ['rerun', [1, 2], ['elsewhere', 'ok']],
    ['skip', [1], ['elsewhere', 'elsewhere']],
  ])('follow afterCrash: %s when the holder gets SIGKILL', async ([afterCrash, fences, runs], test) => {
    const job = jobOn(kind, test, { firstLength: '1h', afterCrash });
    const { replicas, start } = await job.start([{}, {}, {}]);
    const holder = await job.holder();
    holder.signal('SIGKILL');
    const others = replicas.filter((replica) => replica !== holder);
    await exitOf(others);
    expect(job.events('start')).toMatchObject(fences.map((fence) => ({ fence, scheduledAt: start })));
    expect(others.flatMap((replica) => replica.runs()).sort()).toEqual(runs);
  });

  it('take over from a holder that gets SIGSTOP, which aborts when it wakes', async (test) => {
    const job = jobOn(kind, test, { firstLength: '1h' });
    const { replicas } = await job.start([{}, {}]);
    const holder = await job.holder();
    holder.signal('SIGSTOP');
    await replicas.find((replica) => replica !== holder).exit();
    holder.signal('SIGCONT');
    await holder.exit();
    expect(job.events('end')).toMatchObject([
      { fence: 2, isWhole: true },
      { fence: 1, isWhole: false },
    ]);
    expect([job.fences('start'), holder.runs()]).toEqual([[1, 2], ['lease lost']]);
  });

  it('hand over a run that drain cuts off, without waiting for ttl', async (test) => {
    // The tick after the first keeps the source open, so that only the signal begins the drain.
    const job = jobOn(kind, test, { ticks: 2, period: 3_600_000, firstLength: '1h', ttl: '1h', drain: 100 });
    const { replicas, start } = await job.start([{}]);
    (await job.holder()).signal('SIGTERM');
    await exitOf(replicas);
    const successor = await job.launch();
    successor.begin(start);
    await until(() => successor.runs().length > 0);
    job.expectNoOverlap();
    expect([replicas[0].runs(), successor.runs()]).toEqual([['cancelled'], ['ok']]);
  });

  it.for([
    ['a lease', false],
    ["claimTick in the manual's order", true],
  ])('lose no tick to SIGTERM during the jitter, with %s', async ([, claims], test) => {
    const job = jobOn(kind, test, { claims });
    const { replicas, start } = await job.start([{ longestJitter: '30d' }]);
    await replicas[0].printed('"tick"');
    replicas[0].signal('SIGTERM');
    await exitOf(replicas);
    const successor = await job.launch();
    successor.begin(start);
    await successor.exit();
    expect([replicas[0].runs(), successor.runs()]).toEqual([[], ['ok']]);
  });
});

describe.concurrent.each([
  ['ioredis', startRedis],
  ['redis', startRedis],
  ['pg', startPostgres],
])('a server behind %s', (kind, startServer) => {
  async function jobOnOwnServer(test, settings) {
    const server = await startServer();
    test.onTestFinished(() => server.dispose());
    return { server, job: jobOn(kind, test, { place: server.port, ...settings }) };
  }

  it('restarts just as a tick is due, and the tick runs once', async (test) => {
    const { server, job } = await jobOnOwnServer(test, { resumes: false });
    const replicas = await Promise.all([job.launch(), job.launch()]);
    await server.stop();
    const start = Date.now();
    for (const replica of replicas) replica.begin(start);
    await Promise.all(replicas.map((replica) => replica.printed('"error"')));
    expect(job.events('start')).toEqual([]);
    await server.start();
    await exitOf(replicas);
    expect(replicas.flatMap((replica) => replica.runs()).sort()).toEqual(['elsewhere', 'ok']);
  });

  it('is away for longer than ttl during a run, which is aborted and later repeated', async (test) => {
    const { server, job } = await jobOnOwnServer(test, { ticks: 2, period: 3_600_000, firstLength: '1h' });
    await job.start([{}, {}]);
    const holder = await job.holder();
    await server.stop();
    await holder.printed('lease lost');
    await server.start();
    await until(() => job.events('run').some(({ status }) => status === 'ok'));
    job.expectNoOverlap();
    expect(job.events('end').map(({ isWhole }) => isWhole)).toEqual([false, true]);
  });

  async function proxyFor({ onTestFinished }) {
    const proxy = await startProxy(placeOf(kind));
    onTestFinished(proxy.close);
    return proxy;
  }

  it('goes silent for the holder alone, which stops before another starts', async (test) => {
    const proxy = await proxyFor(test);
    const job = jobOn(kind, test, { firstLength: '1h' });
    const [holder, other] = await Promise.all([job.launch({ place: proxy.port }), job.launch()]);
    const start = Date.now();
    holder.begin(start);
    await job.holder();
    other.begin(start);
    proxy.silenceAll();
    await other.exit();
    job.expectNoOverlap();
    expect([holder.runs(), other.runs()]).toEqual([['lease lost'], ['ok']]);
  });

  // A run makes five calls: it reads the record and the mark, takes the lease, raises the mark, and lets go.
  const cases = ['rerun', 'skip'].flatMap((afterCrash) => [1, 2, 3, 4, 5].map((call) => [call, afterCrash]));
  it.for(cases)('loses its reply to call %d, and with %s the tick runs once', async ([call, afterCrash], test) => {
    const proxy = await proxyFor(test);
    const { store, close } = await connect(kind, proxy.port);
    test.onTestFinished(close);
    const key = randomUUID();
    await Promise.all([store.get(key), store.swap(key)]);
    let calls = 0;
    proxy.cuts.push((request) => request.includes(key) && ++calls === call);

    const [work, onError] = [vi.fn(), vi.fn()];
    const policy = timeoutExhaust(work, { lease: lease(store, key, { ttl: TTL, afterCrash, onError }) });
    const { status } = await lastValueFrom(of({ scheduledAt: 1 }).pipe(policy));
    const { holder } = JSON.parse((await store.swap(`lease:${key}`)).text);
    expect([status, work.mock.calls.length, await store.get(key), holder]).toEqual(['ok', 1, 1, undefined]);
    expect(onError).toHaveBeenCalled();
  });
});

it("refuses the write of an earlier holder, in the manual's example", async ({ onTestFinished }) => {
  const { reportJob } = await manualExample('reportJob');
  const { client: pool, close } = await connect('pg', placeOf('pg'));
  onTestFinished(close);
  await pool.query("CREATE TABLE reports AS SELECT 'daily' AS name, '' AS body, 0 AS fence");
  const run = (build) => firstValueFrom(reportJob(pool, '100ms', build));

  // The lease expires while its holder is unaware, as when that process is frozen.
  await run(async () => {
    await pool.query("UPDATE rxtick_records SET written_at = written_at - interval '1 hour'");
    await run(async () => 'later');
    return 'earlier';
  });
  expect((await pool.query('SELECT body, fence FROM reports')).rows).toEqual([{ body: 'later', fence: 2 }]);
});
