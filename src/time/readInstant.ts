import { parseISO } from 'date-fns/parseISO';
import { cleanText } from '../base/cleanText.js';
import type { LocalTime } from './LocalTime.js';
import { nextInZone } from './nextInZone.js';
import { refuse } from '../base/ScheduleError.js';
import { DAY, FIRST_INSTANT, LAST_INSTANT } from './units.js';

/**
 * A `Date`, epoch milliseconds, or ISO 8601 text. Text with no offset is read in the schedule's zone.
 *
 * @example
 * const same: InstantInput[] = [new Date(0), 0, '1970-01-01T01:00+01:00'];
 */
export type InstantInput = Date | number | string;

/** An instant or, where `isWall`, a wall time that still needs a zone. */
export interface Moment {
  readonly time: number;
  readonly isWall: boolean;
}

// parseISO alone is too forgiving: it reads "20" as a century, and an offset that it cannot read as UTC.
const ISO =
  /^(\d{4}-?(?:\d\d-?\d\d|W\d\d-?\d|\d{3}))(?:[T ](\d\d(?::?\d\d){0,2})(?:(?<=[T ][\d:]{6,})[.,](\d+))? ?(Z|UTC|[+-](?:[01]\d|2[0-3])(?::?\d\d)?)?)?$/;

export function readMoment(subject: string, input: InstantInput): Moment {
  let time = typeof input === 'number' ? Math.floor(input) : isDate(input) ? input.getTime() : NaN;
  let isWall = false;
  if (typeof input === 'string') {
    const [, date, clock = '00', fraction = '', offset] = ISO.exec(cleanText(subject, input).toUpperCase()) ?? [];
    isWall = !offset;
    time =
      parseISO(`${date}T${clock}${offset?.replace('UTC', 'Z') ?? 'Z'}`).getTime() +
      Number(fraction.padEnd(3, '0').slice(0, 3));
  }
  return time >= FIRST_INSTANT && time <= LAST_INSTANT
    ? { time, isWall }
    : refuse(subject, input, 'must be a Date, epoch ms or ISO 8601 such as "2026-12-25T09:00", in the years 1-9999');
}

/** True for a `Date` of any realm, faked or not. */
export function isDate(value: unknown): value is Date {
  return Object.prototype.toString.call(value) === '[object Date]';
}

/** The instants at which a zone's clocks show `wall`: one, or as `gap` and `fold` say, none or two. */
export function instantsOf(wall: number, local: LocalTime): number[] {
  const pattern = { followsClock: false, nextWall: (from: number) => (from <= wall ? wall : Infinity) };
  const instants: number[] = [];
  for (let at: number | undefined = wall - DAY; (at = nextInZone(pattern, local, at)) !== undefined;) instants.push(at);
  return instants;
}

/** Exactly one instant, even for a wall time that is skipped or repeated. `local` is asked only for a wall time. */
export function readInstant(subject: string, input: InstantInput, local: () => LocalTime): number {
  const { time, isWall } = readMoment(subject, input);
  if (!isWall) return time;
  const { zone, gap, fold } = local();
  return instantsOf(time, { zone, gap: gap === 'skip' ? 'end' : gap, fold })[0] ?? LAST_INSTANT;
}

/** ISO 8601 that `readMoment` reads back. */
export function formatMoment(time: number, isWall = false): string {
  return new Date(time)
    .toISOString()
    .replace('.000', '')
    .replace('Z', isWall ? '' : 'Z');
}
