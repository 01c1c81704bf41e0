import { checkOptions } from '../../base/checks.js';
import { cleanText } from '../../base/cleanText.js';
import { weekdayOf } from '../../time/calendar.js';
import { ZONE_OPTIONS, type ZoneOptions } from '../../time/LocalTime.js';
import { formatTimeOfDay, readTimeOfDay } from '../../time/timeOfDay.js';
import { DAY } from '../../time/units.js';
import { formatWeekdays, readWeekdays, type WeekdaysInput } from '../kinds/weekdays.js';
import { localTimeOf } from '../localTimeOf.js';
import { checkSchedule, type Schedule, type StorableSchedule } from '../Schedule.js';
import { compose, textOf } from './compose.js';
import { CENTURY_OF_REFUSALS, rememberingNextAllowed, type WallFilter } from './nextAllowed.js';

/**
 * The window of `during`. It is read in the schedule's zone, unless `timeZone` names another.
 *
 * @example
 * during(every('1h'), { from: '22:00', to: '6:00', days: 'fri' }); // from Friday night to Saturday morning
 */
export interface DuringOptions extends ZoneOptions {
  /** The local time at which the window opens. It is included. Default: `'00:00'`. */
  from?: string | undefined;
  /** The local time at which it closes. It is left out. Unless it is later than `from`, it is on the next day. Default: `'24:00'`. */
  to?: string | undefined;
  /** The weekdays on which the window opens, as for `daily`. Default: all. */
  days?: WeekdaysInput | undefined;
}

/**
 * Keeps the occurrences that fall in a daily window of local time. A window may cross midnight, and belongs to the day
 * on which it opens. What counts is the time on the clock, so a window holds both passes of a fold.
 *
 *     clock:                                   08:00   09:00   10:00   11:00   12:00
 *     every('30m'):                            x   x   x   x   x   x   x   x   x
 *     during(…, { from: '9:00', to: '11:00' }):        x   x   x   x
 *
 * @example
 * during(every('15m', { timeZone: 'Europe/Berlin' }), { from: '9:00', to: '17:00', days: 'mon-fri' });
 */
export function during(schedule: Schedule, options: DuringOptions): StorableSchedule {
  checkSchedule(schedule);
  checkOptions('during', options, ['from', 'to', 'days', ...ZONE_OPTIONS]);
  const { zone } = localTimeOf(schedule, options);
  const opens = options.from === undefined ? 0 : readTimeOfDay('from', options.from);
  const closes = options.to === undefined ? DAY : readClosingTime(options.to);
  const length = closes > opens ? closes - opens : closes + DAY - opens;
  const weekdays = readWeekdays(options.days);

  const filter: WallFilter = {
    zone,
    maxRefusals: CENTURY_OF_REFUSALS,
    allowedFrom(wall) {
      // Take the first day whose window has not closed by `wall`, and go on from there to one of the weekdays.
      let day = Math.floor((wall - opens - length) / DAY) + 1;
      while (!weekdays.includes(weekdayOf(day))) day++;
      return Math.max(wall, day * DAY + opens);
    },
  };
  const [from, to, days] = [formatTimeOfDay(opens), formatTimeOfDay(closes), formatWeekdays(weekdays)];

  return compose({
    kind: 'during',
    inner: [schedule],
    timeZone: zone.name,
    next: rememberingNextAllowed(schedule, filter),
    settings: () => ({ from, to, ...(days && { days: [...days] }), timeZone: zone.name }),
    describe: () => `${textOf(schedule)}, during ${from}-${to}${days ? ` on ${days.join(', ')}` : ''} in ${zone.name}`,
  });
}

/** Midnight, whether it is written `24:00` or `00:00`, is the end of the day. */
function readClosingTime(text: string): number {
  return /^24:00(:00)?$/.test(cleanText('to', text)) ? DAY : readTimeOfDay('to', text) || DAY;
}
