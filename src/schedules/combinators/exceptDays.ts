import { TZDate } from '@date-fns/tz/date';
import { checkOptions } from '../../base/checks.js';
import { ZONE_OPTIONS, type ZoneOptions } from '../../time/LocalTime.js';
import { formatMoment, type InstantInput, readMoment } from '../../time/readInstant.js';
import { refuse } from '../../base/ScheduleError.js';
import { DAY, HOUR } from '../../time/units.js';
import type { Zone } from '../../time/Zone.js';
import { compose, jsonOf, listOf, textOf } from './compose.js';
import { readList, sortedSet } from '../../base/lists.js';
import { localTimeOf } from '../localTimeOf.js';
import { checkSchedule, nextOf, type Schedule, type StorableSchedule } from '../Schedule.js';

/** A predicate that turns down this many days of a schedule in a row is taken to turn down all. */
const MAX_REFUSALS = 3660;

/**
 * The schedule without whole local days, read in the schedule's zone unless `timeZone` says otherwise. A predicate gets
 * noon of the day as a `TZDate`, whose getters tell that zone's date on every host.
 *
 * @example
 * exceptDays(daily('9:00'), ['2026-12-25', '2027-01-01']);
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
  const listed = new Set(
    typeof days === 'function' ? [] : readList<InstantInput>('day', days).map((day) => readDay(day, zone)),
  );
  const written = (): string[] => sortedSet(listed).map((day) => formatMoment(day * DAY).slice(0, 10));
  const isExcluded = (day: number): boolean => (predicate ? ask(predicate, day, zone) : listed.has(day));

  return compose({
    kind: 'exceptDays',
    inner: [schedule],
    timeZone: zone.name,
    next(after) {
      for (let refusals = 0; !predicate || refusals < MAX_REFUSALS; refusals++) {
        const next = nextOf(schedule, after);
        if (next === undefined) break;
        const wall = zone.wallAt(next);
        const day = Math.floor(wall / DAY);
        if (!isExcluded(day)) return next;
        // On to midnight, or to a change of the clocks before it, which may also change the day.
        const { changeAt } = zone.near(next);
        after = Math.max(next, Math.min(next - wall + (day + 1) * DAY, changeAt > next ? changeAt : Infinity) - 1);
      }
      return undefined;
    },
    fields: () =>
      predicate
        ? refuse(
            'exceptDays',
            predicate,
            'a predicate cannot be stored as JSON; list the days, or add it after parseSchedule',
          )
        : { schedule: jsonOf(schedule), days: written(), timeZone: zone.name },
    describe: () =>
      `${textOf(schedule)}, except ${predicate ? `where ${predicate.name || 'a predicate holds'}` : listOf(written()) || 'no days'} in ${zone.name}`,
  });
}

function readDay(input: InstantInput, zone: Zone): number {
  const { time, isWall } = readMoment('day', input);
  return Math.floor((isWall ? time : zone.wallAt(time)) / DAY);
}

function ask(predicate: (day: Date) => unknown, day: number, zone: Zone): boolean {
  const noon = day * DAY + 12 * HOUR;
  const instantOf = (near: number): number => noon - (zone.wallAt(near) - near);
  const answer = predicate(new TZDate(instantOf(instantOf(noon)), zone.name));
  // A promise would count as yes for every day.
  return answer instanceof Promise
    ? refuse('exceptDays', predicate, 'must answer at once; load the days first')
    : Boolean(answer);
}
