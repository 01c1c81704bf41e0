import type { ZoneOptions } from '../time/LocalTime.js';
import { refuse } from '../base/ScheduleError.js';

/**
 * A schedule says when something occurs. Any object with a `next` method is one, if the method reads no clock and always
 * gives the same answer to the same question.
 *
 * @example
 * const evenSeconds: Schedule = { next: (after) => (Math.floor(after / 2000) + 1) * 2000 };
 */
export interface Schedule {
  /** Gives the first occurrence that is later than `after`, or `undefined` if there is none. Both are epoch ms. */
  next(after: number): number | undefined;
  /** The zone whose calendar it reads, if any. A function that wraps the schedule reads dates in the same zone. */
  readonly timeZone?: string | undefined;
}

/**
 * A schedule that rxtick has made. `String` gives short text for it, and `JSON.stringify` gives JSON that `parseSchedule` opens.
 *
 * @example
 * String(every('5m', { timeZone: 'UTC' })); // 'every 5m in UTC'
 */
export interface StorableSchedule extends Schedule {
  toString(): string;
  toJSON(): ScheduleJson;
}

/**
 * The stored form of a schedule. The other fields depend on `kind`.
 *
 * @example
 * parseSchedule({ version: 1, kind: 'daily', times: ['09:00'], timeZone: 'Asia/Tokyo' });
 */
export interface ScheduleJson extends ZoneOptions {
  version: number;
  kind: string;
  [field: string]: unknown;
}

export const FORMAT_VERSION = 1;

export function isSchedule(value: unknown): value is Schedule {
  return typeof (value as Schedule | undefined)?.next === 'function' && !('subscribe' in (value as object));
}

export function checkSchedule(value: unknown): void {
  if (!isSchedule(value)) refuse('schedule', value, 'must have a next(after) method; make one with parseSchedule');
}

/** `schedule.next`, guarded: a user's schedule that stands still would hang every loop over it. */
export function nextOf(schedule: Schedule, after: number): number | undefined {
  const next = schedule.next(after);
  return next === undefined || (next > after && Number.isFinite(next))
    ? next
    : refuse(`schedule.next(${after}) gave`, next, 'it must give later epoch ms, or undefined');
}
