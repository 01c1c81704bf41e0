import { type InstantInput, readInstant } from '../time/readInstant.js';
import { FIRST_INSTANT } from '../time/units.js';
import { latestBefore } from './latestBefore.js';
import { localTimeOf } from './localTimeOf.js';
import { checkSchedule, type Schedule } from './Schedule.js';

/**
 * Gives the latest occurrence that is earlier than `before`, or `undefined` if there is none. It works on any `Schedule`.
 *
 * @example
 * previous(cron('0 9 * * mon', { timeZone: 'UTC' }), '2027-01-01'); // 2026-12-28T09:00Z
 */
export function previous(schedule: Schedule, before: InstantInput): number | undefined {
  checkSchedule(schedule);
  const instant = readInstant('before', before, () => localTimeOf(schedule));
  // A number keeps its fraction of a millisecond.
  return latestBefore(schedule, typeof before === 'number' ? before : instant, FIRST_INSTANT - 1);
}
