// The part of reading instants that `wallClockTick` brings into a bundle. `readInstant` adds the dates that people write.
import { cleanText } from '../base/cleanText.js';
import { refuse } from '../base/ScheduleError.js';
import type { LocalTime } from './LocalTime.js';
import { nextInZone } from './nextInZone.js';
import { parseIso } from './parseIso.js';
import type { InstantInput } from './readInstant.js';
import { DAY, FIRST_INSTANT, LAST_INSTANT } from './units.js';

/** An instant or, where `isWall`, a wall time that still needs a zone. */
export interface Moment {
  readonly time: number;
  readonly isWall: boolean;
}

/** Reads a `Date`, epoch ms or ISO 8601 as exactly one instant. `local` is asked only for a wall time. */
export function readIsoInstant(subject: string, input: InstantInput, local: () => LocalTime): number {
  return instantOf(checkMoment(subject, input, parseMoment(subject, input)), local);
}

/** Reads a `Date`, epoch ms or ISO 8601. For anything else the time is NaN. */
export function parseMoment(subject: string, input: InstantInput): Moment {
  if (typeof input !== 'string') {
    return { time: typeof input === 'number' ? Math.floor(input) : isDate(input) ? +input : NaN, isWall: false };
  }
  return parseIso(cleanText(subject, input).toUpperCase());
}

/** Gives `moment` back, or refuses the `input` that it was read from. */
export function checkMoment(subject: string, input: InstantInput, moment: Moment): Moment {
  return moment.time >= FIRST_INSTANT && moment.time <= LAST_INSTANT
    ? moment
    : refuse(subject, input, 'must be a Date, epoch ms or ISO 8601 such as "2026-12-25T09:00", in the years 1-9999');
}

/** True for a `Date` of any realm, faked or not. */
export function isDate(value: unknown): value is Date {
  return Object.prototype.toString.call(value) === '[object Date]';
}

/** Exactly one instant, even for a wall time that is skipped or repeated, or that its zone puts out of range. */
export function instantOf({ time, isWall }: Moment, local: () => LocalTime): number {
  if (!isWall) return time;
  const { zone, gap, fold } = local();
  const [first] = instantsOf(time, { zone, gap: gap === 'skip' ? 'end' : gap, fold });
  return first ?? (time < 0 ? FIRST_INSTANT : LAST_INSTANT);
}

/** The instants at which a zone's clocks show `wall`: one, or as `gap` and `fold` say, none or two. */
export function instantsOf(wall: number, local: LocalTime): number[] {
  const pattern = { followsClock: false, nextWall: (from: number) => (from <= wall ? wall : Infinity) };
  const instants: number[] = [];
  for (let at: number | undefined = wall - DAY; (at = nextInZone(pattern, local, at)) !== undefined;) instants.push(at);
  return instants;
}
