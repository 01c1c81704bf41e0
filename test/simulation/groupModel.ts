// A simple model of a `JobGroup`: a job runs each occurrence of its present schedule once, unless it is paused. Where a
// call and an occurrence are too close to order, the model allows both results.
import { isDeepStrictEqual } from 'node:util';
import { overlaps, struck } from './leaseChecks.js';

function judgeJob(history, name) {
  const { ttl, round, end, maxSkew, faults, hasStore } = history;
  const [runs, calls, changes] = [history.runs, history.calls, history.changes].map((list) =>
    list.filter((each) => each.name === name),
  );
  const switches = calls.filter(({ method }) => method === 'pause' || method === 'resume');
  const isNearFault = (time) => struck(history, undefined, undefined, time - 3 * ttl, time + 3 * ttl);
  /** How long a run may take to start and end: after a fault, behind other runs, or behind the other job. */
  const patience = (time) => (isNearFault(time) ? 18 : 9) * ttl;

  /** Whether the job may have been paused at some time in a span, and whether it may have been not. */
  function pauseStates(from, to) {
    const took = switches.filter((call) => call.end < from && !call.error);
    const isOvertaken = (call) => took.some((later) => later.start > call.end + (call.error ? 5 * ttl : 0));
    const possible = switches.filter((call) => call.start <= to && !isOvertaken(call)).map(({ method }) => method);
    const isForgotten = changes.some(({ at, forget }) => forget && at <= to);
    return {
      paused: possible.includes('pause'),
      active: possible.includes('resume') || took.length === 0 || isForgotten,
    };
  }

  /** The settings that may have been in force at some time in a span. */
  const settingsIn = (from, to) =>
    changes.filter(({ at }, index) => at <= to && (changes[index + 1]?.at ?? Infinity) >= from);

  const complaints = overlaps({ ...history, runs });
  for (let tick = round; tick < end; tick += round / 2) {
    const own = runs.filter((run) => run.tick === tick && !run.isExtra);
    const doubt = isNearFault(tick) ? 9 * ttl : 2 * maxSkew;
    const isOccurrence = ({ offset }) => offset === tick % round;
    const settings = settingsIn(tick - doubt, tick + patience(tick));
    const wasRunNow = calls.some(({ method, start }) => method === 'runNow' && Math.abs(start - tick) < patience(tick));
    const mayBeSuperseded = wasRunNow && settings.some(({ overlap }) => overlap === 'switch');
    const isOwed = settings.every(isOccurrence) && !pauseStates(tick - doubt, tick + patience(tick)).paused;
    const cameDuringRun = runs.some((run) => !run.isExtra && run.tick < tick && Math.abs(run.end - tick) < 3 * ttl);
    const isDone = own.some(({ how, end }) => how === 'done' && end < tick + patience(tick));
    if (isOwed && !isDone && !mayBeSuperseded && !cameDuringRun) complaints.push(`loss: ${tick}`);
    if (own.length === 0) continue;

    // With a store, the time for which a job was deleted is downtime.
    const mayCatchUp = ({ offset }) => hasStore && offset === undefined;
    if (!settingsIn(tick - doubt, tick + doubt).some((each) => isOccurrence(each) || mayCatchUp(each)))
      complaints.push(`never due: ${tick}`);
    // A replica that is set again while another is still forgetting the job may see the mark, but no longer the pause.
    const racedForget = changes.some(({ at, forget }) => forget && at <= own[0].start && own[0].start < at + 3 * ttl);
    if (!pauseStates(tick - doubt, tick + doubt).active && !racedForget) complaints.push(`paused: ${tick} ran`);
    const done = own.find(({ how }) => how === 'done');
    if (done && done !== own.at(-1) && !isNearFault(done.end)) complaints.push(`repeat: ${tick}`);
  }

  const [status] = history.lists.map(({ value }) => value?.find((each) => each.name === name));
  const last = runs.at(-1);
  if (!pauseStates(end, end)[status?.paused ? 'paused' : 'active']) complaints.push('status: paused is wrong');
  if (faults.length === 0 && last?.start > changes.at(-1).at && last.how === 'done') {
    const ended = runs.filter(({ how }) => how === 'done');
    const failures = ended.length - 1 - ended.findLastIndex(({ fails }) => !fails);
    const mayBeReset = changes.some(({ forget }) => forget);
    if (status.lastRun?.scheduledAt !== last.tick) complaints.push('status: lastRun is wrong');
    if (status.failures !== failures && !mayBeReset) complaints.push(`status: failures is not ${failures}`);
  }
  return complaints.map((complaint) => `${complaint} (job ${name})`);
}

export function judgeGroups(history) {
  const { calls, lists, runs, concurrency, timersLeft } = history;
  const sorted = ({ value = [] }) => value.toSorted((a, b) => a.name.localeCompare(b.name));
  const isCrowded = (run) =>
    runs.some((other) => other.process === run.process && other.start < run.start && run.start < other.end);
  return [
    ...history.names.flatMap((name) => judgeJob(history, name)),
    ...calls
      .filter(({ end, process }) => end === Infinity && !process.machine.isDead)
      .map(({ method, start }) => `call: ${method} at ${start} never settled`),
    ...(lists.every((list) => isDeepStrictEqual(sorted(list), sorted(lists[0]))) ? [] : ['status: replicas differ']),
    ...(concurrency ? runs.filter(isCrowded).map(({ start }) => `concurrency: exceeded at ${start}`) : []),
    ...(timersLeft > 0 ? [`ending: ${timersLeft} timers are left`] : []),
  ];
}
