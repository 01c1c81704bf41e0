import { type DurationInput, fixedLength, readDuration } from './readDuration.js';
import { refuse } from '../base/ScheduleError.js';

/**
 * Gives the milliseconds in a duration. A day is 24 hours here. Months and years have no fixed length, and are refused.
 *
 * @example
 * parseDuration('1h30m'); // 5400000
 * parseDuration('1.5 hours'); // 5400000
 * parseDuration('PT90M'); // 5400000
 * parseDuration({ minutes: 90 }); // 5400000
 */
export function parseDuration(input: DurationInput): number {
  return readMs('duration', input);
}

/** `parseDuration` for an argument called `subject`. */
export function readMs(subject: string, input: DurationInput): number {
  const parts = readDuration(subject, input);
  return parts.months ? refuse(subject, input, 'months and years have no fixed length; use days') : fixedLength(parts);
}

/** A duration of zero or more. */
export function readDelay(subject: string, input: DurationInput): number {
  const ms = readMs(subject, input);
  return ms >= 0 ? ms : refuse(subject, input, 'must not be negative');
}

/** A duration of a millisecond or more: timers know nothing shorter. */
export function readPeriod(subject: string, input: DurationInput): number {
  const ms = readMs(subject, input);
  return ms >= 1 ? ms : refuse(subject, input, 'must be positive, 1ms or more');
}
