// The small pieces of a description: lists, numbers, names, times, dates and durations.
import { MONTH_NAMES, WEEKDAY_NAMES } from '../../time/calendar.js';
import { formatUpTo } from '../../time/formatDuration.js';
import { readMoment } from '../../time/readInstant.js';
import { instantsOf } from '../../time/readIsoInstant.js';
import { readZone } from '../../time/readZone.js';
import { formatTimeOfDay } from '../../time/timeOfDay.js';
import { DAY, HOUR } from '../../time/units.js';

/** A long list of dates or of schedules is cut after this many. */
export const MAX_LISTED = 10;

const UNITS: Record<string, string> = { d: 'day', h: 'hour', m: 'minute', s: 'second', ms: 'millisecond' };

export const capitalized = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);
export const weekdayName = (weekday: number): string => capitalized(WEEKDAY_NAMES[weekday % 7]!);
export const monthName = (month: number): string => capitalized(MONTH_NAMES[month - 1]!);
export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

/** `a, b and c`. */
export function joined(items: readonly string[], word = 'and'): string {
  return items.length > 1 ? `${items.slice(0, -1).join(', ')} ${word} ${items.at(-1)}` : (items[0] ?? '');
}

/** `a, b and 7 more days`. Only what is shown is put into words. */
export function shortList<T>(items: readonly T[], inWords: (item: T) => string, noun: string): string {
  const more = items.length > MAX_LISTED ? [counted(items.length - MAX_LISTED, `more ${noun}`)] : [];
  return joined([...items.slice(0, MAX_LISTED).map(inWords), ...more]);
}

/** Rising numbers, with three or more in a row as `9 through 17`. */
export function ranges(values: readonly number[], name: (value: number) => string = String): string[] {
  const items: string[] = [];
  for (let first = 0; first < values.length; first++) {
    let last = first;
    while (values[last + 1] === values[last]! + 1) last++;
    if (last - first < 2) last = first;
    items.push(name(values[first]!) + (last > first ? ` through ${name(values[last]!)}` : ''));
    first = last;
  }
  return items;
}

/** The distance between rising numbers, if it is always the same. */
export function evenStep(values: readonly number[]): number | undefined {
  const step = values[1]! - values[0]!;
  return step > 0 && values.every((value, i) => value === values[0]! + i * step) ? step : undefined;
}

/** Weekdays numbered from Sunday as 0. The week opens on Monday, unless that would cut a range that opens on Sunday. */
export function weekdaysInWords(weekdays: readonly number[], word = 'and'): string {
  const opensOnSunday = [0, 1, 2].every((weekday) => weekdays.includes(weekday)) && !weekdays.includes(6);
  const week = weekdays.map((weekday) => (opensOnSunday ? weekday : weekday || 7)).sort((a, b) => a - b);
  return joined(ranges(week, weekdayName), word);
}

export function ordinal(number: number): string {
  const isTeen = number % 100 > 10 && number % 100 < 14;
  return `${number}${(!isTeen && ['', 'st', 'nd', 'rd'][number % 10]) || 'th'}`;
}

/** The time of day of a wall time. */
export function timeInWords(wall: number): string {
  return formatTimeOfDay(wall - Math.floor(wall / DAY) * DAY);
}

export function dateInWords(wall: number): string {
  const date = new Date(wall);
  return `${date.getUTCDate()} ${monthName(date.getUTCMonth() + 1)} ${String(date.getUTCFullYear()).padStart(4, '0')}`;
}

/** A stored moment as the zone's clocks show it, or in UTC if they show that time twice. */
export function momentInWords(stored: string, timeZone: string): string {
  const { time, isWall } = readMoment('instant', stored);
  const zone = readZone(timeZone);
  const wall = isWall ? time : zone.wallAt(time);
  const isRepeated = !isWall && instantsOf(wall, { zone, gap: 'end', fold: 'both' }).length > 1;
  const shown = isRepeated ? time : wall;
  return `${dateInWords(shown)} at ${timeInWords(shown)}${isRepeated ? ' UTC' : ''}`;
}

/** `1 hour and 30 minutes`, with no unit above `largest`. */
export function durationInWords(ms: number, largest = DAY): string {
  const terms = [...formatUpTo(largest, ms).matchAll(/([\d.]+)([a-z]+)/g)];
  return (ms < 0 ? '-' : '') + joined(terms.map(([, count, unit]) => counted(Number(count), UNITS[unit!]!)));
}

/** `every hour`, from `1 hour`. */
export function everyOf(length: string): string {
  return `every ${length.replace(/^1 (?=\w+$)/, '')}`;
}

/** `every 24 hours`, and never `every day`, which is another thing when the clocks change. */
export function everyElapsed(ms: number): string {
  return everyOf(durationInWords(ms, HOUR));
}
