// Dates as people, mail headers and other programs write them. Each is put into ISO 8601's order, and date-fns then reads
// that. Its `parse` could read them directly, but it brings a locale and dozens of files with it.
import { parseISO } from 'date-fns/parseISO';
import { cleanText } from '../base/cleanText.js';
import { refuse } from '../base/ScheduleError.js';
import { capitalised, MONTH_NAMES, WEEKDAY_NAMES, weekdayOf } from './calendar.js';
import { readLocalTime } from './LocalTime.js';
import { instantOf, type Moment } from './readIsoInstant.js';
import { readZone } from './readZone.js';
import { readTimeOfDay } from './timeOfDay.js';
import { DAY, LAST_INSTANT } from './units.js';

type Fail = (rule: string) => never;
type Parts = Partial<Record<string, string>>;

const WEEKDAY = /^(sun|mon|tue|wed|thu|fri|sat)(?:[a-z]*day|r?s?)\.?,? /i;
const DATES = [
  /^(?<year>\d{4})([-/.])(?<month>\d\d?|[a-z]{3,})\2(?<day>\d\d?)/i,
  /^(?<day>\d\d?)\. ?(?<month>\d\d?)\. ?(?<year>\d{4})/,
  /^(?<first>\d\d?)([-/])(?<second>\d\d?)\2(?<year>\d{4})/,
  /^(?<day>\d\d?)(?:st|nd|rd|th|\.)?[-/ ]?(?:of )?(?<month>[a-z]{3,})\.?,?[-/ ]?(?<year>\d{4})/i,
  /^(?<month>[a-z]{3,})\.? (?<day>\d\d?)(?:st|nd|rd|th)?(?:, ?| )(?<year>\d{4})/i,
];
/** What may follow a date: a time, then an offset, then a zone. `Date.toString` ends with a remark in brackets. */
const TIME =
  /^(?:T|,? (?:at )?)(?<time>\d\d?(?::\d\d){0,2}(?:\.\d+)?(?: ?[ap]\.? ?m\b\.?)?)(?: ?(?<offset>(?:utc|gmt)[+-]\d[\d:]*|[+-]\d\d(?::?\d\d)?|(?:z|utc|gmt)\b)(?: \([^()]+\))?)?(?: ?\[!?(?<tag>[^\]=]+)\]| (?:in )?(?<name>[a-z][\w/+-]+))?(?:\[u-ca=iso8601\])?$/i;

/** Reads a date and perhaps a time. It gives `undefined` for text that has no such form, or for a day that no month has. */
export function parseWrittenDate(subject: string, input: string): Moment | undefined {
  const fail: Fail = (rule) => refuse(subject, input, rule);
  const clean = cleanText(subject, input);
  const [prefix = '', weekday] = WEEKDAY.exec(clean) ?? [];
  const text = clean.slice(prefix.length);
  const date = DATES.map((form) => form.exec(text)).find(Boolean);
  if (!date) return undefined;

  const rest = text.slice(date[0].length);
  const clock: Parts | undefined = rest ? TIME.exec(rest)?.groups : {};
  const midnight = parseISO(`${toIsoDate(date.groups!, fail)}T00Z`).getTime();
  if (!clock || Number.isNaN(midnight)) return undefined;

  const trueWeekday = WEEKDAY_NAMES[weekdayOf(midnight / DAY)]!;
  if (weekday && !trueWeekday.startsWith(weekday.toLowerCase()))
    fail(`that date is a ${capitalised(trueWeekday)}; correct the weekday or the date`);
  // Finer than a millisecond is cut off, as it is in ISO 8601.
  const time = clock.time === undefined ? 0 : readTimeOfDay(subject, clock.time.replace(/(\.\d{3})\d+/, '$1'));
  return place(midnight + time, clock.offset, clock.tag ?? clock.name, fail);
}

function toIsoDate({ year, month = '', day = '', first, second }: Parts, fail: Fail): string {
  const iso = (month: string, day: string): string => `${year}-${month.padStart(2, '0')}-${day.padStart(2, '0')}`;
  if (!first || !second) return iso(/\d/.test(month) ? month : monthNumber(month.toLowerCase()), day);

  // With slashes or hyphens, Americans put the month first and most others the day.
  const [dayFirst, monthFirst] = [iso(second, first), iso(first, second)];
  if (Number(first) > 12 || dayFirst === monthFirst) return dayFirst;
  if (Number(second) > 12) return monthFirst;
  return fail(
    `is ambiguous; write ISO 8601: "${dayFirst}" if the day comes first, or "${monthFirst}" if the month does`,
  );
}

/** From 1 for January, or 0 for a word that begins no month's name. */
function monthNumber(word: string): string {
  return String(MONTH_NAMES.findIndex((name) => name.startsWith(word)) + 1);
}

/** Makes a wall time an instant, if the text has an offset or a zone to do it with. */
function place(wall: number, offset: string | undefined, timeZone: string | undefined, fail: Fail): Moment {
  if (offset === undefined) {
    if (timeZone === undefined) return { time: wall, isWall: true };
    return { time: instantOf({ time: wall, isWall: true }, () => readLocalTime({ timeZone })), isWall: false };
  }
  const time = wall - readZone(offset).wallAt(0);
  const shown = timeZone === undefined ? wall : readZone(timeZone).wallAt(Math.min(time, LAST_INSTANT));
  // A Z says only that the time is given in UTC, so it contradicts no zone.
  if (shown !== wall && !/^z$/i.test(offset)) fail(`${timeZone} is not at ${offset} then; leave out the wrong one`);
  return { time, isWall: false };
}
