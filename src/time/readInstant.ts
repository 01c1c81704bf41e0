import type { LocalTime } from './LocalTime.js';
import { checkMoment, instantOf, type Moment, parseMoment } from './readIsoInstant.js';
import { parseWrittenDate } from './writtenDate.js';

export { isDate } from './readIsoInstant.js';

/**
 * A `Date`, epoch milliseconds, or text: ISO 8601, or a date as people write it. Text with no offset and no zone is read
 * in the schedule's zone. A number is always milliseconds, so multiply epoch seconds by 1,000.
 *
 * @example
 * const same: InstantInput[] = [new Date(0), 0, '1970-01-01T01:00+01:00', '1 Jan 1970 00:00 UTC'];
 */
export type InstantInput = Date | number | string;

/** Reads any `InstantInput`, and leaves a wall time as it is. `subject` names the input in an error. */
export function readMoment(subject: string, input: InstantInput): Moment {
  const iso = parseMoment(subject, input);
  const written = typeof input === 'string' && Number.isNaN(iso.time) ? parseWrittenDate(subject, input) : undefined;
  return checkMoment(subject, input, written ?? iso);
}

/** Reads any `InstantInput` as exactly one instant. `local` is asked only for a wall time. */
export function readInstant(subject: string, input: InstantInput, local: () => LocalTime): number {
  return instantOf(readMoment(subject, input), local);
}

/** ISO 8601 that `readMoment` reads back. */
export function formatMoment(time: number, isWall = false): string {
  return new Date(time)
    .toISOString()
    .replace('.000', '')
    .replace('Z', isWall ? '' : 'Z');
}
