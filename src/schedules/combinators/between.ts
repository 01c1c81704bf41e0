import { checkOptions } from '../../base/checks.js';
import { readLocalTime, ZONE_OPTIONS, type ZoneOptions } from '../../time/LocalTime.js';
import { formatMoment, type InstantInput, readInstant } from '../../time/readInstant.js';
import { refuse } from '../../base/ScheduleError.js';
import { compose, textOf } from './compose.js';
import { localTimeOf } from '../localTimeOf.js';
import { checkSchedule, nextOf, type Schedule, type StorableSchedule } from '../Schedule.js';

/**
 * The bounds of `between`. Text with no offset is read in the schedule's zone, unless `timeZone` names another.
 *
 * @example
 * between(daily('9:00'), { end: '2027-06-30T23:59' });
 */
export interface BetweenOptions extends ZoneOptions {
  /** The earliest instant to keep. Default: no limit. */
  start?: InstantInput | undefined;
  /** The latest instant to keep. Default: no limit. */
  end?: InstantInput | undefined;
}

/**
 * Keeps the occurrences from `start` to `end`. Both are included, and both are optional. A date with no time stands for
 * the midnight at its start, so give `end` a time to keep its whole day.
 *
 * @example
 * between(daily('9:00', { timeZone: 'Asia/Tokyo' }), { start: '2027-01-04', end: '2027-01-08T23:59' });
 */
export function between(schedule: Schedule, options: BetweenOptions): StorableSchedule {
  checkSchedule(schedule);
  checkOptions('between', options, ['start', 'end', ...ZONE_OPTIONS]);
  const { zone } = readLocalTime(options);
  const timeZone = options.timeZone === undefined ? undefined : zone.name;
  const [start, end] = (['start', 'end'] as const).map((name) =>
    options[name] === undefined ? undefined : readInstant(name, options[name], () => localTimeOf(schedule, options)),
  );
  const [first = -Infinity, last = Infinity] = [start, end];
  if (last < first) refuse('end', options.end, 'is before start');

  return compose({
    kind: 'between',
    inner: [schedule],
    timeZone,
    next(after) {
      if (after >= last) return undefined;
      let next = nextOf(schedule, Math.max(after, first - 1));
      // A user's schedule may have fractions of a millisecond.
      while (next !== undefined && next < first) next = nextOf(schedule, next);
      return next !== undefined && next <= last ? next : undefined;
    },
    settings: () => ({
      ...(start !== undefined && { start: formatMoment(start) }),
      ...(end !== undefined && { end: formatMoment(end) }),
      ...(timeZone && { timeZone }),
    }),
    describe: () =>
      textOf(schedule) +
      (start === undefined ? '' : `, from ${formatMoment(start)}`) +
      (end === undefined ? '' : `, until ${formatMoment(end)}`),
  });
}
