// Days and months as numbers counted from January 1970, for the year 0 and later. date-fns needs a `Date` for each of
// these answers, which costs more than a whole cron search may.
import { DAY } from './units.js';

export const WEEKDAY_NAMES = ['sunday', 'monday', 'tuesday', 'wednesday', 'thursday', 'friday', 'saturday'];
// prettier-ignore
export const MONTH_NAMES = [
  'january', 'february', 'march', 'april', 'may', 'june', 'july', 'august', 'september', 'october', 'november', 'december',
];

/** A name as a sentence shows it. */
export function capitalised(name: string): string {
  return name[0]!.toUpperCase() + name.slice(1);
}

/** The calendar repeats every 400 years, weekdays included. */
const CYCLE_MONTHS = 4800;
const CYCLE_DAYS = 146_097;
/** Counting from this many cycles earlier keeps every number positive, so that the arithmetic stays in integers. */
const CYCLES_BACK = 20;
const THURSDAY = 4;

/** The day on which each month of a cycle begins, filled in as it is asked for. */
const firstDays = /* @__PURE__ */ new Int32Array(CYCLE_MONTHS);

/** The day on which a month begins. */
export function firstDayOf(month: number): number {
  const shifted = (month + CYCLES_BACK * CYCLE_MONTHS) | 0;
  const inCycle = shifted % CYCLE_MONTHS;
  const cycles = ((shifted / CYCLE_MONTHS) | 0) - CYCLES_BACK;
  return (cycles * CYCLE_DAYS + (firstDays[inCycle] ||= Date.UTC(1970, inCycle) / DAY)) | 0;
}

/** The month that holds a day. */
export function monthOf(day: number): number {
  // No month begins as much as four days from where the mean length puts it.
  const month = Math.floor((day + 4) * (CYCLE_MONTHS / CYCLE_DAYS)) | 0;
  return firstDayOf(month) > day ? month - 1 : month;
}

/**
 * The same day and time some months later, or the last day of a month that is too short. date-fns's `addMonths` reads the
 * host's zone unless it has `@date-fns/utc`, which is one more package for every program to load.
 */
export function addMonths(wall: number, count: number): number {
  const day = Math.floor(wall / DAY);
  const month = monthOf(day);
  const sameDay = firstDayOf(month + count) + day - firstDayOf(month);
  const lastDay = firstDayOf(month + count + 1) - 1;
  return wall + (Math.min(sameDay, lastDay) - day) * DAY;
}

/** 0 for January to 11 for December. */
export function monthOfYear(month: number): number {
  return ((month + CYCLES_BACK * CYCLE_MONTHS) | 0) % 12;
}

/** 0 for Sunday to 6 for Saturday. */
export function weekdayOf(day: number): number {
  return ((day + THURSDAY + CYCLES_BACK * CYCLE_DAYS) | 0) % 7;
}
