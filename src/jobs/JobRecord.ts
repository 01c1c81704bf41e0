// What is remembered of a job, and each change that can be made to it. A change that has been made already changes
// nothing, so it is safe to make it again when the store's reply is lost.
import { isRecord } from '../base/checks.js';
import { show } from '../base/ScheduleError.js';
import type { Run, WorkContext } from '../runs/Run.js';
import type { Schedule } from '../schedules/Schedule.js';
import { readVersioned } from '../stores/readVersioned.js';
import { MINUTE } from '../time/units.js';
import { fingerprint } from './fingerprint.js';
import type { LastRun } from './JobStatus.js';

/** What a store holds under `job:<name>`, as JSON. This is format 1, so fields may be added but never changed. */
export interface JobRecord {
  version: 1;
  /** When the job was first set. */
  createdAt?: number | undefined;
  /** The fingerprint of its schedule. */
  schedule?: string | undefined;
  /** When that schedule replaced another. */
  changedAt?: number | undefined;
  /** The latest pauses, oldest first. A pause has no `to` while it lasts. */
  pauses?: { from: number; to?: number | undefined }[] | undefined;
  failures?: number | undefined;
  lastOkAt?: number | undefined;
  lastRun?: LastRun | undefined;
  /** The fence of the lease under which `lastRun` ran. */
  fence?: number | undefined;
}

/** It gives the same object back if there is nothing to change. */
export type Change = (record: JobRecord) => JobRecord;

export const NO_RECORD: JobRecord = { version: 1 };
const MAX_MESSAGE_LENGTH = 1000;
const MAX_PAUSES = 10;
const MAX_SKEW = 5 * MINUTE;

export const jobKey = (name: string): string => `job:${name}`;

/** Reads stored text. A damaged or newer record is an error, so it is never overwritten. */
export function readJobRecord(name: string, text: string): JobRecord {
  return readVersioned<JobRecord>(jobKey(name), text, (record) => {
    const { createdAt, changedAt, failures, lastOkAt, fence, pauses = [], lastRun = { startedAt: 0 } } = record;
    if (!Array.isArray(pauses) || !pauses.every(isRecord) || !isRecord(lastRun)) return false;
    const required = [lastRun.startedAt, ...pauses.map(({ from }) => from)];
    const optional = [createdAt, changedAt, failures, lastOkAt, fence, ...pauses.map(({ to }) => to)];
    return [...required, ...optional.filter((each) => each !== undefined)].every(Number.isFinite);
  });
}

export function scheduling(schedule: Schedule, now: number): Change {
  return (record) => {
    if (record.schedule === undefined) return { ...record, createdAt: now, schedule: fingerprint(schedule, now) };
    if (record.schedule === fingerprint(schedule, record.changedAt ?? record.createdAt ?? now)) return record;
    return { ...record, changedAt: now, schedule: fingerprint(schedule, now) };
  };
}

/** A run shows that its schedule is still in use, though another replica has since replaced it or forgotten the job. */
export function confirming(schedule: Schedule, scheduledAt: number): Change {
  return (record) => {
    const mayBeOutdated = record.createdAt === undefined || scheduledAt > (record.changedAt ?? Infinity);
    return mayBeOutdated ? scheduling(schedule, scheduledAt)(record) : record;
  };
}

export function pausing(now: number): Change {
  return (record) => {
    if (isPaused(record)) return record;
    const pauses = [...endedPauses(record, now), { from: now }];
    // The two oldest become one, so the record stays small and no paused tick is replayed.
    if (pauses.length > MAX_PAUSES) pauses.splice(0, 2, { ...pauses[1], from: pauses[0]!.from });
    return { ...record, pauses };
  };
}

export function resuming(now: number): Change {
  return (record) =>
    isPaused(record) ? { ...record, pauses: record.pauses!.map(({ from, to = now }) => ({ from, to })) } : record;
}

export function isPaused({ pauses = [] }: JobRecord): boolean {
  return pauses.some(({ to }) => to === undefined);
}

/** Whether a tick that was due at this time fell in a pause that is over. It may have waited in a queue, or in a sleep. */
export function fellInPause(record: JobRecord, due: number, now: number): boolean {
  return endedPauses(record, now).some(({ from, to }) => from <= due && due < to!);
}

/** An end that is far in the future came from a clock that was wrong, and must not block the job. */
function endedPauses({ pauses = [] }: JobRecord, now: number): NonNullable<JobRecord['pauses']> {
  return pauses.filter(({ to = Infinity }) => to < now + MAX_SKEW);
}

/** `context` is that of the run's work, if it started. */
export function recording(run: Run<unknown>, context: WorkContext | undefined, now: number): Change {
  const fence = context?.fence;
  const { tick, startedAt, durationMs, status } = run;
  const lastRun: LastRun = { scheduledAt: tick.scheduledAt, startedAt, durationMs, status };
  if ('error' in run) lastRun.error = messageOf(run.error).slice(0, MAX_MESSAGE_LENGTH);
  const hasFailed = status === 'failed' || status === 'timeout';

  return (record) => {
    const { failures = 0, lastOkAt = -Infinity } = record;
    const lastStart = record.lastRun?.startedAt ?? -Infinity;
    // Fences give the order whatever the clocks say, but they start again after `forget`.
    const isOld = context
      ? (fence ?? Infinity) <= (record.fence ?? 0) && startedAt <= lastStart
      : startedAt === lastStart;
    if (isOld) return status === 'ok' && now > lastOkAt ? { ...record, lastOkAt: now } : record;
    if (status === 'ok') return { ...record, lastRun, fence, failures: 0, lastOkAt: now };
    return { ...record, lastRun, fence, failures: failures + Number(hasFailed) };
  };
}

/** From when on the job counts as stale, unless a run is `ok` before then. */
export function staleAt({ lastOkAt, createdAt }: JobRecord, staleAfter = Infinity): number {
  return (lastOkAt ?? createdAt ?? Infinity) + staleAfter;
}

function messageOf(error: unknown): string {
  const message = (error as Partial<Error> | undefined)?.message ?? error;
  return typeof message === 'string' ? message : show(message);
}
