import { JobGroup } from 'rxtick';
import { Machine, World } from './World.js';

/**
 * `JobGroup`s on machines that share a store, or on one machine without it. Times are seconds of true time, so
 * `a 60 at 62` says that job a started the tick of second 60 at second 62.
 */
export function groups(hasStore = true) {
  const world = new World();
  const starts = [];
  const running = new Set();
  const state = { mostAtOnce: 0 };

  function add(options = {}, lead = 0) {
    const machine = new Machine(world, lead);
    const store = hasStore ? machine.store : undefined;
    const jobs = new JobGroup({ store, scheduler: machine, timeZone: 'UTC', ...options });
    const [events, ends] = [[], []];
    jobs.events.subscribe((event) => {
      events.push(event);
      if (event.type === 'end') ends.push(`${event.name} ${event.run.tick.scheduledAt / 1000} ${event.run.status}`);
    });
    /** Work that takes `seconds`, and `rollback` seconds more if it is aborted. */
    const work =
      (label, seconds = 1, rollback = 0) =>
      (tick, { signal }) => {
        const run = { machine };
        starts.push(`${label} ${tick.scheduledAt / 1000} at ${Math.floor(world.now / 1000)}`);
        running.add(run);
        state.mostAtOnce = Math.max(state.mostAtOnce, [...running].filter((each) => !each.machine.isDead).length);
        return machine.work(seconds * 1000, signal, rollback * 1000, () => running.delete(run));
      };
    return { jobs, machine, events, ends, work, ofType: (type) => events.filter((event) => event.type === type) };
  }

  /** Lets time pass until the promise has settled, and gives its result. */
  async function settled(promise) {
    let isSettled = false;
    promise.then(
      () => (isSettled = true),
      () => (isSettled = true),
    );
    await world.clock.advanceBy(0);
    for (let waited = 0; !isSettled && waited < 600; waited++) await world.clock.advanceBy(1000);
    if (!isSettled) throw new Error('The promise never settles');
    return promise;
  }

  return { world, add, starts, state, settled, to: (second) => world.clock.advanceTo(second * 1000) };
}

export const STATES = [
  ['in memory', false],
  ['with a store', true],
];
