// Three processes of the example service share a real server. Their logs show when each run started and ended.
import { expect, it, onTestFinished, vi } from 'vitest';
import { startService } from '../support/service.js';
import { startPostgres, startRedis } from './support/servers.js';

const PERIOD = 2000;
const until = (condition) => vi.waitUntil(condition, { timeout: 60_000, interval: 10 });

const SERVERS = [
  ['PostgreSQL', startPostgres, (port) => `postgres://postgres@127.0.0.1:${port}/postgres`],
  ['Redis', startRedis, (port) => `redis://127.0.0.1:${port}`],
];

/** Each run of a process, from its start to its end. A process that was killed in a run ends it by dying. */
function runsOf({ lines, killedAt }) {
  const all = lines();
  return all.flatMap(({ what, at, tick }, index) => {
    if (what !== 'start') return [];
    const end = all.slice(index + 1).find((line) => line.tick === tick);
    return { tick, from: at, to: end?.at ?? killedAt, status: end?.what ?? (killedAt ? 'killed' : 'running') };
  });
}

it.each(SERVERS)(
  'on %s, no run is lost or overlaps through a rolling restart, a SIGKILL and an outage',
  async (_, startServer, urlOf) => {
    const server = await startServer();
    onTestFinished(() => server.dispose());
    const everyProcess = [];
    const start = () => startService(urlOf(server.port)).then((service) => (everyProcess.push(service), service));
    const runs = () => everyProcess.flatMap(runsOf).sort((a, b) => a.from - b.from);
    const catchUp = (now = Date.now()) => until(() => runs().some(({ tick, status }) => tick > now && status === 'ok'));
    const replicas = await Promise.all([start(), start(), start()]);
    const busyReplica = () =>
      until(() => replicas.find((each) => runsOf(each).some(({ to, from }) => !to && Date.now() - from < 300)));
    await catchUp();

    // A rolling restart. The first to go is in the middle of a run.
    const busy = await busyReplica();
    for (const old of new Set([busy, ...replicas])) {
      old.child.kill('SIGTERM');
      expect(await old.done).toMatchObject({ code: 0, stderr: '' });
      replicas[replicas.indexOf(old)] = await start();
    }
    await catchUp();
    expect(runs().filter(({ status }) => status !== 'ok' && status !== 'running')).toEqual([]);

    // On a busy machine the signal can come just after the run. It is then tried again.
    const faults = [];
    while (!runs().some(({ status }) => status === 'killed')) {
      const victim = await busyReplica();
      victim.child.kill('SIGKILL');
      await victim.done;
      faults.push((victim.killedAt = Date.now()));
      replicas[replicas.indexOf(victim)] = await start();
      await catchUp();
    }

    // The outage begins in a run, and lasts longer than a lease. The routes do not pretend meanwhile.
    await busyReplica();
    await server.stop();
    const outage = { from: Date.now() };
    faults.push(outage.from);
    expect((await replicas[0].ask()).status).toBe(503);
    expect((await replicas[1].ask('/report/pause')).status).toBe(503);
    await until(() => Date.now() > outage.from + 3 * PERIOD);
    await server.start();
    await catchUp();

    // One replica pauses the job for all. Only `nextAt` depends on the moment of asking.
    expect((await replicas[2].ask('/report/pause')).body.paused).toBe(true);
    expect((await replicas[0].ask('/cleanup/run')).body).toEqual({ status: 'ok' });
    await vi.waitFor(
      async () => {
        const [first, ...others] = await Promise.all(replicas.map(async ({ ask }) => (await ask()).body));
        expect(others).toEqual([first, first]);
        expect(first).toMatchObject([
          { paused: true, running: false, failures: 0, lastRun: { status: 'ok', scheduledAt: runs().at(-1).tick } },
          { paused: false, running: false, lastRun: { status: 'ok' } },
        ]);
      },
      { timeout: 30_000, interval: 200 },
    );
    for (const { child } of replicas) child.kill('SIGTERM');
    for (const { done } of replicas) expect((await done).code).toBe(0);

    const all = runs();
    expect(all.filter(({ from }, index) => from < all[index - 1]?.to)).toEqual([]);
    // Only a run that a fault kept from being recorded may be repeated.
    const mayRepeat = ({ from, to }) => faults.some((time) => from < time && time < to + PERIOD);
    const isRepeated = ({ tick }, index) => all[index + 1]?.tick === tick;
    expect(all.filter(isRepeated).filter((run) => !mayRepeat(run))).toEqual([]);
    const finished = all.filter((run, index) => run.status === 'ok' && !isRepeated(run, index)).map(({ tick }) => tick);
    const count = (all.at(-1).tick - all[0].tick) / PERIOD + 1;
    expect(finished).toEqual(Array.from({ length: count }, (_, index) => all[0].tick + index * PERIOD));
    expect(finished.at(-1)).toBeGreaterThan(outage.from + 3 * PERIOD);
  },
  240_000,
);
