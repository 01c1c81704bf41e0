// The rules of a lease. They look at the record, give up the ticks that will never run here, and say what to do next.
import type { Overlap } from '../../runs/permits.js';
import { extraCauseOf, type Tick } from '../../sources/Tick.js';
import { HOUR } from '../../time/units.js';
import { type Backlog, type Candidate, ELSEWHERE, outwaits, SKIPPED } from './Backlog.js';
import type { LeaseRecord } from './LeaseRecord.js';
import type { LeaseSettings, Snapshot } from './StoredLease.js';
import { timeToReturn } from './timing.js';

/** A tick in the record that is further ahead than this came from a clock that was wrong, and must not block the job. */
const MAX_SKEW = 3 * HOUR;

/** What one replica knows when it has read the store. */
export interface Situation<I extends Tick> extends Snapshot {
  settings: LeaseSettings;
  overlap: Overlap;
  backlog: Backlog<I>;
  /** The wall clock. */
  now: number;
  /** It was read after the record, and a holder raises it before it lets go. It is -Infinity if there is none. */
  mark: number;
  /** How long the store has been answering this replica since its last failure. */
  reachableFor: number;
}

export type Step<I extends Tick> =
  /** Look again, after `atMost` milliseconds at the latest. */
  | { action: 'wait'; atMost: number }
  /** Leave a note for the holder and the other replicas. */
  | { action: 'note'; changes: Partial<LeaseRecord> }
  | { action: 'raise mark'; scheduledAt: number }
  | { action: 'take'; candidate: Candidate<I>; changes: Partial<LeaseRecord> };

export function isHeld({ record, age }: Snapshot): boolean {
  return record.holder !== undefined && age < record.ttl;
}

/** The next step, or `undefined` if no tick is left. */
export function nextStep<I extends Tick>(situation: Situation<I>): Step<I> | undefined {
  const { backlog, mark, record, settings, now } = situation;
  const unfinished = unfinishedOf(situation);

  // A replica that had the unfinished tick would have taken it within a `ttl`. After that a later tick may replace it.
  const freeFor = Math.min(situation.age - record.ttl, situation.reachableFor);
  const current = freeFor < settings.ttl ? unfinished : undefined;
  const lastTaken = unfinished && unfinished.scheduledAt < now + MAX_SKEW ? unfinished : current;
  backlog.giveUp((each) => isUpTo(each, mark) || isBefore(each, lastTaken?.scheduledAt), ELSEWHERE);
  if (current) backlog.watch(current.scheduledAt, current.nextAt, now);

  const { skippedUpTo = -Infinity } = record;
  if (situation.overlap === 'exhaust' && current === unfinished && skippedUpTo < now + MAX_SKEW)
    backlog.giveUp((each) => isUpTo(each, skippedUpTo) && !backlog.isUnfinished(each), SKIPPED);
  if (backlog.candidates.length === 0) return undefined;

  // The holder may have been cut off by the same outage as this replica, with its run going on or long finished.
  const benefitOfDoubt = timeToReturn(settings.ttl) - situation.reachableFor;
  if (record.holder !== undefined && benefitOfDoubt > 0) return { action: 'wait', atMost: benefitOfDoubt };
  if (isHeld(situation)) return whileHeld(situation);
  if (unfinished && hasCrashed(situation) && settings.afterCrash === 'skip')
    return { action: 'raise mark', scheduledAt: unfinished.scheduledAt };
  if (current && backlog.lacksUnfinished()) return { action: 'wait', atMost: settings.ttl - freeFor };
  return whileFree(situation);
}

/** Another replica is running. Each policy does what it would do about a run in this process. */
function whileHeld<I extends Tick>({ backlog, overlap, record, age }: Situation<I>): Step<I> | undefined {
  // A write starts the age anew, so a note takes off what the holder has used.
  const ttl = record.ttl - age;

  if (overlap === 'switch' && !record.superseded && backlog.newcomers().length > 0)
    return { action: 'note', changes: { superseded: true, ttl } };

  if (overlap === 'exhaust' && record.extra === 'run now') {
    backlog.giveUp((each) => !outwaits(each, record.extra), SKIPPED);
  } else if (overlap === 'exhaust') {
    const isNoted = ({ occurrence = -Infinity }: Candidate): boolean => occurrence <= (record.skippedUpTo ?? -Infinity);
    backlog.giveUp((each) => !backlog.isUnfinished(each) && isNoted(each), SKIPPED);
    // The note keeps a replica with a slow clock from running the tick late.
    const [unnoted] = backlog.newcomers();
    if (unnoted) return { action: 'note', changes: { skippedUpTo: unnoted.occurrence, ttl } };
  }
  return backlog.candidates.length > 0 ? { action: 'wait', atMost: ttl } : undefined;
}

/** Nobody is running, so this replica takes the lease if its tick is the next. */
function whileFree<I extends Tick>(situation: Situation<I>): Step<I> | undefined {
  const { backlog, overlap, record, settings } = situation;
  if (overlap === 'switch') backlog.giveUp((each) => each !== backlog.candidates.at(-1), ELSEWHERE);
  const [candidate] = backlog.candidates;
  if (!candidate) return undefined;

  const turn = overlap === 'concat' ? timeUntilTurn(situation, candidate) : 0;
  if (turn > 0) return { action: 'wait', atMost: turn };

  const { occurrence, tick } = candidate;
  let unfinished = unfinishedOf(situation);
  if (unfinished && hasCrashed(situation)) unfinished = { ...unfinished, crashes: unfinished.crashes + 1 };
  if (occurrence !== undefined && occurrence !== unfinished?.scheduledAt)
    unfinished = { scheduledAt: occurrence, nextAt: tick.nextAt, crashes: 0 };

  const extra = extraCauseOf(tick);
  const changes = { fence: record.fence + 1, ttl: settings.ttl, unfinished, extra, superseded: undefined };
  return { action: 'take', candidate, changes };
}

/**
 * A replica that joined late, or whose clock is fast, may lack the occurrence that is next in line. It leaves the lease to
 * those that have it, until that occurrence has been due for a `ttl`.
 */
function timeUntilTurn<I extends Tick>(situation: Situation<I>, { occurrence }: Candidate): number {
  const { record, age, backlog, mark, reachableFor, settings } = situation;
  const { upcoming } = record;
  if (!upcoming || occurrence === undefined || upcoming.scheduledAt <= mark) return 0;
  if (Math.min(occurrence, backlog.firstOccurrence) <= upcoming.scheduledAt) return 0;
  if (occurrence === record.unfinished?.scheduledAt) return 0;
  return settings.ttl - Math.min(age - upcoming.dueIn, reachableFor);
}

/** A holder can die between raising the mark and letting go, so the mark has the last word. */
function unfinishedOf<I extends Tick>({ record, mark }: Situation<I>): LeaseRecord['unfinished'] {
  return record.unfinished && record.unfinished.scheduledAt > mark ? record.unfinished : undefined;
}

/** The holder let the lease expire while it was running the unfinished occurrence. */
function hasCrashed(snapshot: Snapshot): boolean {
  return snapshot.record.holder !== undefined && !snapshot.record.extra && !isHeld(snapshot);
}

const isUpTo = ({ occurrence = Infinity }: Candidate, time: number): boolean => occurrence <= time;
const isBefore = ({ occurrence = Infinity }: Candidate, time = -Infinity): boolean => occurrence < time;
