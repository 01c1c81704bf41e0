// The promises of a lease. Each check takes a history, and gives a sentence for each time that its promise was broken.

/** Whether one of these faults struck the process, or all processes, at some time between `from` and `to`. */
export function struck({ faults }, kinds, process, from, to) {
  return faults.some(
    (fault) =>
      (!kinds || kinds.includes(fault.kind)) &&
      (!process || fault.process === process || fault.kind === 'outage') &&
      fault.start <= to &&
      fault.end >= from,
  );
}

const pairsOf = (runs) => runs.flatMap((first, index) => runs.slice(index + 1).map((second) => [first, second]));
const HINDRANCES = ['crash', 'freeze', 'partition', 'outage', 'mishap', 'deploy'];

export function overlaps(history) {
  return pairsOf(history.runs)
    .filter(([first, second]) => second.start < first.end)
    .filter(([first]) => !struck(history, ['freeze'], first.process, first.start, first.end))
    .map(([first, second]) => `overlap: ${second.tick} started at ${second.start}, during ${first.tick}`);
}

export function fences({ runs }) {
  return pairsOf(runs)
    .filter(([first, second]) => !(second.fence > first.fence))
    .map(([, second]) => `fence: ${second.fence} did not rise`);
}

/** A holder that is lost between the end of its work and the write of the mark cannot be told from one lost earlier. */
export function repeats(history) {
  const { runs, afterCrash, ttl, faults } = history;
  const wasLost = ({ process, start, end }, next) =>
    struck(history, ['crash', 'freeze', 'partition'], process, start - ttl, next.start) ||
    (struck(history, ['outage'], process, end, end + ttl) && leftDuringOutage(process, next));
  // A process that leaves stops trying after a ttl, and a further fault can use up a holder's time to return.
  const leftDuringOutage = (process, next) =>
    faults.length > 1 || process.endedAt <= next.start || struck(history, ['deploy'], process, 0, next.start);
  // Such a holder can also come back and raise the mark just as the next one starts.
  const mayBeMarkedLate = (run) =>
    runs.some((each) => each !== run && each.tick === run.tick && run.markAtStart === run.tick && wasLost(each, run));
  return [
    ...runs
      .filter((run) => run.tick <= run.markAtStart && !mayBeMarkedLate(run))
      .map(({ tick }) => `repeat: ${tick} was marked`),
    ...pairsOf(runs)
      .filter(([first, second]) => first.tick === second.tick)
      .filter(([first, second]) => afterCrash === 'skip' || (first.how === 'done' && !wasLost(first, second)))
      .map(([first]) => `repeat: ${first.tick} started again`),
  ];
}

export function order({ runs }) {
  return pairsOf(runs)
    .filter(([first, second]) => second.tick < first.tick)
    .map(([first, second]) => `order: ${second.tick} started after ${first.tick}`);
}

/** Each occurrence is done, unless one process would have dropped it too. */
export function losses(history) {
  const { policy, period, occurrences, runs, processes, afterCrash, ttl, maxSkew, maxJitter, maxLatency } = history;
  const slack = 2 * maxSkew + maxJitter + 12 * maxLatency + ttl / 2;
  const reports = processes.flatMap((process) => process.reports);
  /** After a fault has ended, a lease has to expire and the replicas have to look again. */
  const isHindered = (from, to) => struck(history, HINDRANCES, undefined, from - 3 * ttl - slack, to + slack);

  function mayBeDropped(tick) {
    const own = runs.filter((run) => run.tick === tick);
    const earlierEnd = Math.max(...runs.filter((run) => run.tick < tick).map(({ end }) => end));
    const busyUntil = Math.max(tick, earlierEnd, ...own.map(({ end }) => end));
    const next = tick === occurrences.at(-1) ? Infinity : tick + period;

    // At most once: a holder that is lost after it has taken the lease may or may not have started.
    if (afterCrash === 'skip' && isHindered(policy === 'Concat' ? 0 : tick, busyUntil)) return true;
    const isGivenUp = reports.some((run) => run.tick.scheduledAt === tick && run.status === 'failed');
    if (isGivenUp || policy === 'Concat') return isGivenUp;
    if (isHindered(tick, busyUntil) && isHindered(next, next)) return true;
    if (policy === 'Switch') return next <= busyUntil + slack;
    // For the other replicas, an interrupted run goes on until they know that it has ended.
    const earlierSeemsBusy = isHindered(earlierEnd, earlierEnd) && isHindered(tick, tick);
    return own.length === 0 && (earlierEnd + slack > tick || earlierSeemsBusy);
  }

  return (history.isMixed ? [] : occurrences)
    .filter((tick) => !runs.some((run) => run.tick === tick && run.how === 'done') && !mayBeDropped(tick))
    .map((tick) => `loss: ${tick} was never done`);
}

/** Under `timeoutExhaust` a tick that comes during a run does not run late, and under `timeoutSwitch` it ends that run. */
export function policies({ policy, runs, processes, ttl, maxLatency, faults }) {
  if (policy === 'Concat' || faults.some(({ kind }) => HINDRANCES.includes(kind))) return [];
  const arrivals = processes.flatMap(({ ticks }) => ticks);
  // A holder learns of a newer tick when it renews, and then the work cleans up.
  const slack = 12 * maxLatency + (policy === 'Switch' ? ttl / 2 + ttl / 24 : 0);
  return runs.flatMap((run) =>
    arrivals
      .filter(({ tick, at }) => tick > run.tick && at > run.start && at + slack < run.end)
      .filter(({ tick }) => policy === 'Switch' || runs.some((each) => each.tick === tick))
      .map(({ tick }) => `policy: ${tick} came during ${run.tick}, and was not handled as under timeout${policy}`),
  );
}

/** Every stream ends, reports each tick that it took, and leaves nothing behind. */
export function endings({ processes, timersLeft }) {
  const living = processes.filter(({ machine }) => !machine.isDead);
  const isReported = (process, tick) => process.reports.some((run) => run.tick.scheduledAt === tick);
  return [
    ...living
      .filter(({ endedAt }) => endedAt === undefined)
      .map(({ id, error }) => `ending: process ${id} has not (${error})`),
    ...living.flatMap((process) =>
      process.ticks.filter(({ tick }) => !isReported(process, tick)).map(({ tick }) => `ending: ${tick} has no Run`),
    ),
    ...(timersLeft > 0 ? [`ending: ${timersLeft} timers are left`] : []),
  ];
}

export const judge = (history) =>
  [overlaps, fences, repeats, order, losses, policies, endings].flatMap((check) => check(history));
