import { checkOptions } from '../../base/checks.js';
import { firstFrom, readList, sortedSet } from '../../base/lists.js';
import { refuse } from '../../base/ScheduleError.js';
import { weekdayOf } from '../../time/calendar.js';
import { readLocalTime, ZONE_OPTIONS, type ZoneOptions } from '../../time/LocalTime.js';
import { formatTimeOfDay, readTimeOfDay } from '../../time/timeOfDay.js';
import { DAY } from '../../time/units.js';
import { listOf } from '../combinators/compose.js';
import type { StorableSchedule } from '../Schedule.js';
import { storable } from '../text/storable.js';
import { CalendarSchedule } from './CalendarSchedule.js';
import { formatWeekdays, readWeekdays, type WeekdaysInput } from './weekdays.js';

/**
 * The options of `daily`.
 *
 * @example
 * daily('9:00', { days: 'mon-fri', timeZone: 'Europe/Berlin' });
 */
export interface DailyOptions extends ZoneOptions {
  /** Weekdays by name, such as `['mon', 'fri']` or `'mon-fri'`, or by number from Sunday as 0. Default: all. */
  days?: WeekdaysInput | undefined;
}

/**
 * Makes a schedule that occurs at fixed local times, every day or on some weekdays.
 *
 * @example
 * daily('23:00:03', { timeZone: 'Asia/Tokyo' });
 * daily(['9:00', '5:30 pm'], { days: ['mon', 'fri'] });
 */
export function daily(times: string | readonly string[], options: DailyOptions = {}): StorableSchedule {
  checkOptions('daily', options, [...ZONE_OPTIONS, 'days']);
  const timesOfDay = sortedSet(readList<string>('time', times).map((time) => readTimeOfDay('time', time)));
  if (timesOfDay.length === 0) refuse('daily', times, 'needs at least one time');
  const weekdays = readWeekdays(options.days);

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
    const written = timesOfDay.map(formatTimeOfDay);
    const days = formatWeekdays(weekdays);
    return {
      text: `daily at ${listOf(written)}${days ? ` on ${days.join(', ')}` : ''}`,
      kind: 'daily',
      times: written,
      days,
    };
  });
}
