import { TZDate } from '@date-fns/tz/date';
import { checkOptions } from '../../base/checks.js';
import { refuse } from '../../base/ScheduleError.js';
import { ZONE_OPTIONS, type ZoneOptions } from '../../time/LocalTime.js';
import type { InstantInput } from '../../time/readInstant.js';
import { formatOffset } from '../../time/readZone.js';
import { DAY, HOUR } from '../../time/units.js';
import type { Zone } from '../../time/Zone.js';
import { localTimeOf } from '../localTimeOf.js';
import { checkSchedule, type Schedule, type StorableSchedule } from '../Schedule.js';
import { compose, listOf, textOf } from './compose.js';
import { DayList } from './DayList.js';
import { CENTURY_OF_REFUSALS, nextAllowed, rememberingNextAllowed, type WallFilter } from './nextAllowed.js';

/** A predicate is slower to ask than a list, so it gets ten years of refusals. */
const MAX_PREDICATE_REFUSALS = 3660;

/**
 * Leaves whole local days out of a schedule. The days are read in the schedule's zone, unless `timeZone` names another.
 *
 * In a list, `'--12-25'` stands for that date in every year. A `Date` at midnight in that zone, in UTC or on the host
 * stands for its date there, tried in that order. Any other instant stands for the local day that holds it.
 *
 * A predicate gets noon of the day as a `TZDate`, whose getters tell that zone's date on every host. It must always
 * give the same answer for the same day.
 *
 * @example
 * exceptDays(daily('9:00'), ['--12-25', '2027-03-26']);
 * exceptDays(daily('9:00'), isWeekend); // from date-fns
 */
export function exceptDays(
  schedule: Schedule,
  days: Iterable<InstantInput> | ((day: Date) => boolean),
  options: ZoneOptions = {},
): StorableSchedule {
  checkSchedule(schedule);
  checkOptions('exceptDays', options, ZONE_OPTIONS);
  const { zone } = localTimeOf(schedule, options);
  const predicate = typeof days === 'function' ? days : undefined;
  const list = new DayList(typeof days === 'function' ? [] : days, zone);

  const filter: WallFilter = {
    zone,
    // A day on which the clocks change can take two refusals.
    maxRefusals: predicate ? MAX_PREDICATE_REFUSALS : CENTURY_OF_REFUSALS + 2 * list.size,
    allowedFrom(wall) {
      const day = Math.floor(wall / DAY);
      return (predicate ? ask(predicate, day, zone) : list.has(day)) ? (day + 1) * DAY : wall;
    },
  };

  return compose({
    kind: 'exceptDays',
    inner: [schedule],
    timeZone: zone.name,
    next: predicate ? (after) => nextAllowed(schedule, filter, after) : rememberingNextAllowed(schedule, filter),
    settings: () => ({ days: predicate ?? list.format(), timeZone: zone.name }),
    describe() {
      const which = predicate ? `where ${predicate.name || 'a predicate holds'}` : listOf(list.format()) || 'no days';
      return `${textOf(schedule)}, except ${which} in ${zone.name}`;
    },
  });
}

function ask(predicate: (day: Date) => unknown, day: number, zone: Zone): boolean {
  const answer = predicate(noonOf(day, zone));
  // A promise would count as yes for every day.
  return answer instanceof Promise
    ? refuse('exceptDays', predicate, 'must answer at once; load the days first')
    : Boolean(answer);
}

function noonOf(day: number, zone: Zone): Date {
  const wall = day * DAY + 12 * HOUR;
  const instantOf = (near: number): number => wall - (zone.wallAt(near) - near);
  const instant = instantOf(instantOf(wall));
  const noon = new TZDate(instant, zone.name);
  // TZDate can read a zone's name only where Intl has longOffset. It can read an offset everywhere.
  return Number.isNaN(noon.getDate()) ? new TZDate(instant, formatOffset(wall - instant)) : noon;
}
