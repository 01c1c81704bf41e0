import { Subject } from 'rxjs';
import { lease, resumeTick, timeoutConcat, timeoutExhaust, timeoutSwitch } from 'rxtick';
import { Machine, World } from './World.js';

const POLICIES = { exhaust: timeoutExhaust, switch: timeoutSwitch, concat: timeoutConcat };

/**
 * Replicas of one leased job. Times in the logs are seconds of true time, so `a 60 at 62` says that replica a started the
 * tick of second 60 at second 62.
 */
export function replicas(policy, shared = {}) {
  const world = new World();
  const starts = [];
  const fences = [];
  const state = { running: new Set(), overlaps: 0 };

  function add(name, own = {}) {
    const settings = { when: '1m', duration: 5000, ...shared, ...own };
    const { when, duration, lead, rollback, source, leaseOptions, options } = settings;
    const machine = new Machine(world, lead);
    const replica = { machine, runs: [], errors: [], until: new Subject(), endedAt: undefined };
    const onError = (error) => replica.errors.push(error);
    const work = (tick, { signal, fence }) => {
      starts.push(`${name} ${tick.scheduledAt / 1000} at ${Math.floor(world.now / 1000)}`);
      fences.push(fence);
      state.overlaps += [...state.running].filter(({ isDead }) => !isDead).length;
      state.running.add(machine);
      settings.onStart?.(machine);
      const length = typeof duration === 'function' ? duration(tick) : duration;
      return machine.work(length, signal, rollback, () => state.running.delete(machine));
    };
    const ticks = source?.(machine) ?? resumeTick(machine.store, 'job', when, { scheduler: machine, onError });
    const leased = lease(machine.store, 'job', { onError, ...leaseOptions });
    replica.subscription = ticks
      .pipe(POLICIES[policy](work, { scheduler: machine, until: replica.until, lease: leased, ...options }))
      .subscribe({
        next: ({ tick, status, reason }) =>
          replica.runs.push([tick.scheduledAt / 1000, status, reason].join(' ').trim()),
        error: (error) => (replica.error = error),
        complete: () => (replica.endedAt = world.now / 1000),
      });
    return replica;
  }

  return { world, add, starts, fences, state, to: (second) => world.clock.advanceTo(second * 1000) };
}
