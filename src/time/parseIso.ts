// date-fns's `parseISO` would add 1 kB to every job's gzipped bundle. It is also too forgiving: it reads "20" as a century, and an
// offset that it cannot read as UTC.
import type { Moment } from './readIsoInstant.js';
import { DAY, HOUR, MINUTE, SECOND } from './units.js';

/** A year, and then a month and day, a week and weekday, or a day of the year. */
const DATE = /^(\d{4})-?(?:(\d\d)-?(\d\d)|W(0[1-9]|[1-4]\d|5[0-3])-?([1-7])|(\d{3}))$/;
const TIME = /^(\d\d)(?::?([0-5]\d)(?::?([0-5]\d)(?:[.,](\d+))?)?)? ?(Z|UTC|([+-])([01]\d|2[0-3])(?::?([0-5]\d))?)?$/;

/** Reads ISO 8601 in capitals. For other text the time is NaN. */
export function parseIso(text: string): Moment {
  const [, date = '', clock = '00'] = /^(.*?)(?:[T ](.*))?$/.exec(text) ?? [];
  const [, hours, minutes, seconds, fraction = '', offset, sign, offsetHours = 0, offsetMinutes] =
    TIME.exec(clock) ?? [];
  const sinceMidnight = lengthOf(hours, minutes, seconds);
  const ahead = lengthOf(offsetHours, offsetMinutes) * (sign === '-' ? -1 : 1);
  const ms = Number(fraction.padEnd(3, '0').slice(0, 3));
  return { time: sinceMidnight <= DAY ? midnightOf(date) + sinceMidnight + ms - ahead : NaN, isWall: !offset };
}

function lengthOf(hours: unknown, minutes: unknown = 0, seconds: unknown = 0): number {
  return Number(hours) * HOUR + Number(minutes) * MINUTE + Number(seconds) * SECOND;
}

function midnightOf(text: string): number {
  const [, year, month, day, week, weekday, dayOfYear] = DATE.exec(text) ?? [];
  const date = new Date(0);
  // 4 January is always in week 1. `Date.UTC` would move the years before 100 into the 1900s.
  const time = date.setUTCFullYear(Number(year), Number(month ?? 1) - 1, Number(day ?? dayOfYear ?? 4));
  if (week) return time + ((Number(week) - 1) * 7 + Number(weekday) - (date.getUTCDay() || 7)) * DAY;
  const exists = month ? date.getUTCMonth() + 1 === Number(month) : date.getUTCFullYear() === Number(year);
  return exists ? time : NaN;
}
