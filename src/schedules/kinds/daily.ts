import { weekdayOf } from '../../time/calendar.js';
import { checkOptions } from '../../base/checks.js';
import { cleanText } from '../../base/cleanText.js';
import { readLocalTime, ZONE_OPTIONS, type ZoneOptions } from '../../time/LocalTime.js';
import { refuse } from '../../base/ScheduleError.js';
import { DAY, HOUR, MINUTE, SECOND } from '../../time/units.js';
import { CalendarSchedule } from './CalendarSchedule.js';
import { listOf } from '../combinators/compose.js';
import { WEEKDAY } from '../cron/fields.js';
import { addTerm, emptySet, hasValue } from '../cron/ValueSet.js';
import { firstFrom, readList, sortedSet } from '../../base/lists.js';
import type { StorableSchedule } from '../Schedule.js';
import { storable } from '../text/storable.js';

export interface DailyOptions extends ZoneOptions {
  /** Weekdays by name, such as `['mon', 'fri']` or `'mon-fri'`, or by number from Sunday as 0. Default: all. */
  days?: string | readonly (string | number)[] | undefined;
}

const TIME = /^(\d\d?)(?::(\d\d)(?::(\d\d)(?:\.(\d{1,3}))?)?)? ?(?:([ap])\.? ?m\.?)?$/i;

/**
 * Fixed local times, every day or on some weekdays.
 *
 * @example
 * daily('23:00:03', { timeZone: 'Asia/Tokyo' });
 * daily(['9:00', '5:30 pm'], { days: ['mon', 'fri'] });
 */
export function daily(times: string | readonly string[], options: DailyOptions = {}): StorableSchedule {
  checkOptions('daily', options, [...ZONE_OPTIONS, 'days']);
  const timesOfDay = sortedSet(readList<string>('time', times).map(readTime));
  if (timesOfDay.length === 0) refuse('daily', times, 'needs at least one time');
  const weekdays = readWeekdays(options.days ?? '*');

  const pattern = {
    followsClock: false,
    nextWall(from: number): number {
      for (let day = Math.floor(from / DAY); ; day++) {
        const time = weekdays.includes(weekdayOf(day)) ? firstFrom(timesOfDay, from - day * DAY) : undefined;
        if (time !== undefined) return day * DAY + time;
      }
    },
  };
  return storable(new CalendarSchedule(pattern, readLocalTime(options)), () => {
    const written = timesOfDay.map(formatTime);
    const days = weekdays.length < 7 ? weekdays.map((weekday) => WEEKDAY.names![weekday]!.slice(0, 3)) : undefined;
    return {
      text: `daily at ${listOf(written)}${days ? ` on ${days.join(', ')}` : ''}`,
      kind: 'daily',
      times: written,
      days,
    };
  });
}

/** Milliseconds from midnight. */
function readTime(text: string): number {
  const fail = (rule: string): never => refuse('time', text, rule);
  const [, hours, minutes, seconds = '0', fraction = '', half] = TIME.exec(cleanText('time', text)) ?? [];
  if (!hours || !(minutes ?? half)) fail('write it like "09:00", "23:00:03" or "5:30 pm"');
  let hour = Number(hours);
  if (half) {
    if (hour < 1 || hour > 12) fail(`hour ${hour} is outside 1-12; leave out am and pm for the 24-hour clock`);
    hour = (hour % 12) + (half.toLowerCase() === 'p' ? 12 : 0);
  }
  if (hour > 23) fail(`hour ${hour} is outside 0-23; midnight is "00:00"`);
  if (Number(minutes) > 59 || Number(seconds) > 59) fail('minutes and seconds are 0-59');
  return hour * HOUR + Number(minutes ?? 0) * MINUTE + Number(seconds) * SECOND + Number(fraction.padEnd(3, '0'));
}

function formatTime(time: number): string {
  return new Date(time)
    .toISOString()
    .slice(11, 23)
    .replace(/(:00)?\.000$/, '');
}

function readWeekdays(days: NonNullable<DailyOptions['days']>): number[] {
  const fail = (rule: string): never => refuse('days', days, rule);
  const set = emptySet(WEEKDAY);
  for (const entry of readList<string | number>('days', days)) {
    const text = cleanText('days', typeof entry === 'number' ? String(entry) : entry);
    for (const term of text
      .toLowerCase()
      .replace(/ ?- ?/g, '-')
      .split(/ ?, ?| /))
      addTerm(set, WEEKDAY, term, fail);
  }
  const weekdays = [0, 1, 2, 3, 4, 5, 6].filter((weekday) => hasValue(set, weekday));
  return weekdays.length > 0 ? weekdays : fail('needs at least one weekday; leave it out for every day');
}
