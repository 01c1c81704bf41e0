// The faults that a simulation injects. Each gives how long it lasts.

/** `fleet` starts and stops processes, and has their runs. */
export function faultsOf(world, fleet, { between, oneOf }, ttl) {
  const length = () => oneOf(between(1, ttl / 4), between(1, ttl), between(ttl, 5 * ttl));
  const kind = () => oneOf('refusing', 'silent');
  const later = (action, delay = length()) => (world.at(world.now + delay, action), delay);

  return {
    crash(process) {
      process.machine.kill();
      for (const run of fleet.runs)
        if (run.process === process && !run.how) Object.assign(run, { how: 'killed', end: world.now });
      return later(fleet.start);
    },
    freeze({ machine }, duration = length()) {
      machine.freeze(duration);
      return duration;
    },
    partition({ machine }, duration = length()) {
      world.cutOff(duration, kind(), machine);
      return duration;
    },
    outage({ machine }, duration = length(), how = kind()) {
      world.cutOff(duration, how);
      // Clients do not all reconnect at the same moment.
      if (how === 'refusing') world.cutOff(duration + ttl / 5, how, machine);
      return duration;
    },
    mishap({ machine }) {
      const delay = oneOf(Infinity, length());
      const fate = oneOf({ requestDelay: delay }, { replyDelay: delay });
      let callsBefore = between(0, 5);
      machine.mishaps = [() => callsBefore-- === 0 && fate];
      later(() => (machine.mishaps = []), 2 * ttl);
      return 2 * ttl;
    },
    jump({ machine }) {
      machine.jump(fleet.skew() - machine.lead);
      return 0;
    },
    deploy(process) {
      fleet.stop(process);
      return later(fleet.start);
    },
    join() {
      fleet.start();
      return 0;
    },
  };
}
