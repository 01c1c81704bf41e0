import { cleanText } from '../../base/cleanText.js';
import { readList, sortedSet } from '../../base/lists.js';
import { refuse } from '../../base/ScheduleError.js';
import { firstDayOf, monthOf, monthOfYear } from '../../time/calendar.js';
import { formatMoment, type InstantInput, readMoment } from '../../time/readInstant.js';
import { isDate } from '../../time/readIsoInstant.js';
import { readZone } from '../../time/readZone.js';
import { DAY, FIRST_INSTANT, LAST_INSTANT } from '../../time/units.js';
import type { Zone } from '../../time/Zone.js';

/** `--12-25` or `--1225`. A word processor turns the two hyphens into one dash. */
const YEARLY = /^--?(\d\d?-\d\d?)$|^--(\d\d)(\d\d)$/;
/** A month and a day with no year, which could mean this year or every year. */
const NO_YEAR = /^\d\d?[-/.]\d\d?\.?$|^\d\d?[a-z]*\.? [a-z]+$|^[a-z]+\.? \d\d?[a-z]*$/i;
const LEAP_YEAR = 1972;

/** Local days: single dates, and dates that come back every year. A day is a number, counted from 1970-01-01. */
export class DayList {
  private readonly dates = new Set<number>();
  /** Each as its day in `LEAP_YEAR`, which has them all. */
  private readonly yearly = new Set<number>();

  constructor(days: Iterable<InstantInput>, zone: Zone) {
    for (const input of readList<InstantInput>('day', days)) {
      const yearly = typeof input === 'string' ? readYearly(input) : undefined;
      if (yearly === undefined) this.dates.add(readDate(input, zone));
      else this.yearly.add(yearly);
    }
  }

  get size(): number {
    return this.dates.size + this.yearly.size;
  }

  has(day: number): boolean {
    return this.dates.has(day) || (this.yearly.size > 0 && this.yearly.has(inLeapYear(day)));
  }

  /** Text that reads back as the same list, with the yearly days first. */
  format(): string[] {
    return [...sortedSet(this.yearly).map(formatYearly), ...sortedSet(this.dates).map(formatDate)];
  }
}

function readYearly(input: string): number | undefined {
  const text = cleanText('day', input);
  if (NO_YEAR.test(text)) refuse('day', input, 'has no year; write it like "2026-12-25", or "--12-25" for every year');
  const [match, dashed, ...compact] = YEARLY.exec(text) ?? [];
  if (!match) return undefined;
  const [month = 0, date = 0] = (dashed?.split('-') ?? compact).map(Number);
  const day = Date.UTC(LEAP_YEAR, month - 1, date) / DAY;
  const exists = monthOfYear(monthOf(day)) === month - 1;
  return exists ? day : refuse('day', input, 'is in no year; the month comes first, as in "--12-25"');
}

function inLeapYear(day: number): number {
  const month = monthOf(day);
  return firstDayOf((LEAP_YEAR - 1970) * 12 + monthOfYear(month)) + day - firstDayOf(month);
}

/**
 * JavaScript has no type for a date, so people use a `Date` at midnight: `new Date('2026-12-25')` is midnight in UTC, and
 * `new Date(2026, 11, 25)` is midnight on the host. Any other instant stands for the local day that holds it.
 */
function readDate(input: InstantInput, zone: Zone): number {
  const { time, isWall } = readMoment('day', input);
  if (isWall) return Math.floor(time / DAY);
  if (!isDate(input) || beginsDay(time, zone)) return dayAt(time, zone);
  if (time % DAY === 0) return time / DAY;
  const host = readZone(undefined);
  return dayAt(time, beginsDay(time, host) ? host : zone);
}

function dayAt(instant: number, zone: Zone): number {
  return Math.floor(zone.wallAt(instant) / DAY);
}

/** True at midnight, and at the end of a gap that skips midnight. */
function beginsDay(instant: number, zone: Zone): boolean {
  return dayAt(instant - 1, zone) < dayAt(instant, zone);
}

function formatYearly(day: number): string {
  return `-${formatMoment(day * DAY).slice(4, 10)}`;
}

/** A zone can put the first or the last instant on a date outside the years 1-9999. Only that instant can name it. */
function formatDate(day: number): string {
  const midnight = day * DAY;
  const inRange = Math.min(Math.max(midnight, FIRST_INSTANT), LAST_INSTANT);
  return formatMoment(inRange).slice(0, inRange === midnight ? 10 : undefined);
}
