// `JobGroup`s on several replicas, under calls and faults that a seed chooses. It gives a history for the model to judge.
import { Machine, World } from '../support/World.js';
import { faultsOf } from './faults.js';
import { dice } from './seeds.js';

const TTL = 12_000;
const ROUND = 40 * TTL;
const ROUNDS = 8;
const NAMES = ['a', '__proto__'];

export async function playGroups(rxtick, seed) {
  const random = dice(seed);
  const { between, oneOf } = random;
  const hasStore = seed % 4 > 0;
  const [maxSkew, maxLatency] = hasStore ? [oneOf(0, TTL / 10), oneOf(0, 20, TTL / 100)] : [0, 0];
  const concurrency = oneOf(undefined, 1);
  const catchUp = oneOf('latest', 'all');
  const world = new World(() => between(0, maxLatency));
  const [processes, runs, faults, calls] = [[], [], [], []];
  /** What each replica is to set. A schedule has one occurrence in each round, at its `offset`. */
  const configuration = new Map();
  const living = () => processes.filter(({ machine, isStopping }) => !machine.isDead && !isStopping);

  function set(process, name) {
    const { offset, ...options } = configuration.get(name);
    const { jobs, machine } = process;
    const occurrences = Array.from({ length: ROUNDS + 2 }, (_, round) => (round + 1) * ROUND + offset);
    const work = async ({ scheduledAt, nextAt }, { signal }) => {
      const run = { process, name, tick: scheduledAt, isExtra: !nextAt, start: world.now, end: Infinity };
      const fails = oneOf(false, false, true);
      runs.push(run);
      const onEnd = (how) => Object.assign(run, { how, fails, end: world.now });
      await machine.work(between(1, 2 * TTL), signal, between(0, TTL / 6 - 1), onEnd);
      if (fails) throw new Error('failed');
    };
    jobs.set(name, rxtick.at(...occurrences, 1e12), work, options);
  }

  /** Makes a call in a process, once that is not frozen, and records when and how it ends. */
  function call(process, method, name, act = () => process.jobs[method](name)) {
    const entry = { process, method, name, start: world.now, end: Infinity };
    calls.push(entry);
    process.machine.schedule(() =>
      act().then(
        (value) => Object.assign(entry, { value, end: world.now }),
        (error) => Object.assign(entry, { error, end: world.now }),
      ),
    );
    return entry;
  }

  const fleet = {
    skew: () => between(-maxSkew, maxSkew),
    start() {
      const machine = new Machine(world, fleet.skew());
      const store = hasStore ? machine.store : undefined;
      const options = { store, scheduler: machine, ttl: TTL, cleanup: TTL / 6, drain: TTL, concurrency, catchUp };
      const process = { id: processes.length, machine, jobs: new rxtick.JobGroup(options) };
      process.jobs.events.subscribe();
      processes.push(process);
      for (const name of configuration.keys()) set(process, name);
    },
    runs,
    stop(process) {
      process.isStopping = true;
      call(process, 'stop');
    },
  };

  const changes = [];
  const everywhere = (action) => living().forEach((each) => each.machine.schedule(() => action(each)));
  const operations = {
    set(name, _, offset = oneOf(0, 0, ROUND / 2)) {
      const [overlap, timeout] = [oneOf('exhaust', 'concat', 'switch'), oneOf(undefined, ROUND)];
      configuration.set(name, { offset, overlap, timeout });
      changes.push({ name, at: world.now, offset, overlap });
      everywhere((process) => configuration.has(name) && set(process, name));
    },
    setAgain: (name) => operations.set(name, undefined, configuration.get(name)?.offset),
    delete(name) {
      configuration.delete(name);
      const forget = !hasStore || oneOf(true, false);
      changes.push({ name, at: world.now, offset: undefined, forget });
      for (const process of living()) call(process, 'delete', name, () => process.jobs.delete(name, { forget }));
      world.at(world.now + oneOf(1, TTL, ROUND), () => configuration.has(name) || operations.set(name));
    },
    pause: (name, process) => process && call(process, 'pause', name),
    resume: (name, process) => process && call(process, 'resume', name),
    runNow: (name, process) => process && call(process, 'runNow', name),
  };

  for (const name of NAMES) operations.set(name);
  for (let count = hasStore ? between(1, 3) : 1; count > 0; count--) fleet.start();
  const inject = faultsOf(world, fleet, random, TTL);
  for (let round = 1; round <= ROUNDS - 2; round++) {
    const someTime = () => round * ROUND + oneOf(0, between(-2 * TTL, 2 * TTL), between(0, ROUND));
    for (let count = between(0, 4); count > 0; count--) {
      const operation = oneOf('resume', 'runNow', ...Object.keys(operations));
      world.at(someTime(), () => operations[operation](oneOf(...NAMES), oneOf(...living())));
    }
    if (!hasStore || oneOf(true, false)) continue;
    world.at(round * ROUND + between(-TTL, 2 * TTL), () => {
      const [kind, process] = [oneOf('crash', 'deploy', ...Object.keys(inject)), oneOf(...living())];
      faults.push({ kind, process, start: world.now, end: world.now + inject[kind](process) });
    });
  }

  const end = (ROUNDS + 0.8) * ROUND;
  await world.clock.advanceTo(end);
  const lists = living().map((process) => call(process, 'list'));
  await world.clock.advanceBy(TTL);
  living().forEach(fleet.stop);
  await world.clock.advanceBy(5 * TTL);
  const settings = { hasStore, catchUp, concurrency, maxSkew, maxLatency, ttl: TTL, round: ROUND, names: NAMES, end };
  return { ...settings, changes, processes, runs, faults, calls, lists, timersLeft: world.clock.pending };
}

export function printHistory({ processes, runs, faults, calls, changes, lists, ...settings }) {
  const lines = [...runs, ...faults, ...calls, ...changes.map(({ at, ...rest }) => ({ start: at, end: at, ...rest }))]
    .sort((a, b) => a.start - b.start)
    .map(({ process, start, end, error, ...rest }) =>
      [`${start}-${end}`, `process ${process?.id ?? 'all'}`, JSON.stringify(rest), error].join(' '),
    );
  console.error(
    [JSON.stringify(settings), `${processes.length} processes, ${lists.length} alive`, ...lines].join('\n'),
  );
}
