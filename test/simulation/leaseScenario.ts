// Whole pipelines on several replicas, under faults that a seed chooses. It gives a history for the checks to judge.
import { identity, Subject, tap } from 'rxjs';
import { Machine, World } from '../support/World.js';
import { faultsOf } from './faults.js';
import { dice } from './seeds.js';

const TTL = 12_000;
/** Work that is aborted cleans up within the margin that a lease leaves for that. */
const CLEANUP = TTL / 6;
const TICKS = 10;

export async function playLeases(rxtick, seed) {
  const random = dice(seed);
  const { between, oneOf } = random;
  const policy = ['Exhaust', 'Concat', 'Switch'][seed % 3];
  const period = oneOf(TTL / 2, 2 * TTL, 20 * TTL);
  const afterCrash = oneOf('rerun', 'rerun', 'skip');
  const maxSkew = oneOf(0, TTL / 10, period / 3);
  const maxJitter = policy === 'Concat' ? 0 : oneOf(0, period / 6);
  const maxLatency = oneOf(0, 20, TTL / 50);
  // As in a rolling deploy, where replicas have different schedules for one key.
  const isMixed = oneOf(false, false, false, true);
  const world = new World(() => between(0, maxLatency));
  const occurrences = Array.from({ length: TICKS }, (_, index) => (index + 1) * period);
  const durations = occurrences.map(() => oneOf(between(1, period / 4), between(1, Math.min(2.5 * period, 6 * TTL))));
  const history = {
    policy,
    isMixed,
    period,
    afterCrash,
    maxSkew,
    maxJitter,
    maxLatency,
    ttl: TTL,
    occurrences,
    durations,
  };
  const [processes, runs, faults] = [[], [], []];

  function start() {
    const machine = new Machine(world, fleet.skew());
    const process = { id: processes.length, machine, until: new Subject(), ticks: [], reports: [] };
    const { store } = machine;
    const [scheduler, onError] = [machine, () => {}];
    const work = ({ scheduledAt }, { signal, fence }) => {
      const run = { process, tick: scheduledAt, fence, start: world.now, end: Infinity };
      runs.push(run);
      void world.store.get('job').then((mark) => (run.markAtStart = mark));
      const onEnd = (how) => Object.assign(run, { how, end: world.now });
      return machine.work(durations[scheduledAt / period - 1], signal, between(0, CLEANUP - 1), onEnd);
    };
    const own = occurrences.filter((_, index) => !isMixed || (index + process.id) % 2 === 0);
    processes.push(process);
    rxtick
      .resumeTick(store, 'job', rxtick.at(...own), { scheduler, onError, since: -period })
      .pipe(
        policy === 'Concat' ? identity : rxtick.skipMissed({ scheduler }),
        maxJitter > 0 ? rxtick.jitter(maxJitter, { scheduler, seed: between(1, 1000) }) : identity,
        tap(({ scheduledAt }) => process.ticks.push({ tick: scheduledAt, at: world.now })),
        rxtick[`timeout${policy}`](work, {
          scheduler,
          until: process.until,
          cleanup: CLEANUP,
          lease: rxtick.lease(store, 'job', { ttl: TTL, afterCrash, onError }),
        }),
      )
      .subscribe({
        next: (run) => process.reports.push(run),
        error: (error) => (process.error = error),
        complete: () => (process.endedAt = world.now),
      });
  }

  const fleet = {
    start,
    skew: () => between(-maxSkew, maxSkew),
    runs,
    stop(process) {
      process.isStopping = true;
      process.machine.schedule(() => process.until.next());
    },
  };

  const inject = faultsOf(world, fleet, random, TTL);
  for (let count = between(2, 3); count > 0; count--) start();
  for (let count = oneOf(0, 1, 1, 2, 4, 8); count > 0; count--) {
    // Most faults strike where it hurts: around a tick's start or end, and in the process that runs it.
    const index = between(0, TICKS - 1);
    const offset =
      oneOf(0, between(0, durations[index]), durations[index]) + oneOf(-TTL / 4, between(0, 6 * maxLatency));
    world.at(occurrences[index] + offset, () => {
      const living = processes.filter(({ machine, isStopping }) => !machine.isDead && !isStopping);
      const holder = living.find((each) => each === runs.at(-1)?.process);
      const process = oneOf(holder, holder, undefined) ?? oneOf(...living);
      const kind = oneOf('outage', ...Object.keys(inject));
      if (process) faults.push({ kind, process, start: world.now, end: world.now + inject[kind](process) });
    });
  }
  await world.clock.advanceBy(TICKS * (period + 6 * TTL) + 100 * TTL);
  return { ...history, processes, runs, faults, timersLeft: world.clock.pending };
}

export function printHistory({ processes, runs, faults, ...settings }) {
  const lines = [...runs, ...faults]
    .sort((a, b) => a.start - b.start)
    .map(({ process, start, end, ...rest }) => `${start}-${end} process ${process.id} ${JSON.stringify(rest)}`);
  const reports = processes.map(
    ({ id, machine, reports }) =>
      `process ${id}, ${machine.lead} ms ahead: ${reports.map((run) => `${run.tick.scheduledAt} ${run.reason ?? run.status}`).join(', ')}`,
  );
  console.error([JSON.stringify(settings), ...lines, ...reports].join('\n'));
}
