import { firstDayOf, monthOf } from '../../time/calendar.js';
import type { LocalTime } from '../../time/LocalTime.js';
import { readMs } from '../../time/parseDuration.js';
import type { DurationInput } from '../../time/readDuration.js';
import { refuse } from '../../base/ScheduleError.js';
import { DAY, FIRST_INSTANT, HOUR } from '../../time/units.js';
import { CalendarSchedule, ElapsedSchedule } from './CalendarSchedule.js';
import { nextMultiple, type Step } from './Step.js';

const FIRST_MONDAY = 4 * DAY;

export function readOffset(offset: DurationInput = 0): number {
  const ms = readMs('offset', offset);
  return Number.isInteger(ms) && Math.abs(ms) <= -FIRST_INSTANT
    ? ms
    : refuse('offset', offset, 'must be whole milliseconds, below 1,900 years');
}

/** `every` with no `from`. */
export function aligned({ unit, size }: Step, offset: number, local: LocalTime): CalendarSchedule {
  const anchor = offset + (unit === 'weeks' ? FIRST_MONDAY : 0);
  const nextWall = (from: number): number =>
    unit === 'months' ? nextMonth(size, from - offset) + offset : nextMultiple(size, anchor, from);
  const pattern = { followsClock: unit === 'ms' && size <= HOUR, nextWall };
  return unit === 'ms' && DAY % size ? new ElapsedSchedule(pattern, local) : new CalendarSchedule(pattern, local);
}

/** The first start of a month at or after `from`, of every `size`th month since January 1970. */
function nextMonth(size: number, from: number): number {
  const month = nextMultiple(size, 0, monthOf(Math.ceil(from / DAY) - 1) + 1);
  return firstDayOf(month) * DAY;
}
