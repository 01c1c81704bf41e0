import { defer, type Observable, of, type SchedulerLike } from 'rxjs';
import { readMs } from '../time/parseDuration.js';
import type { DurationInput } from '../time/readDuration.js';
import { isDate } from '../time/readIsoInstant.js';
import { refuse } from '../base/ScheduleError.js';
import { clockOf } from './clockOf.js';
import { waitUntil } from './waitUntil.js';

/** A `Date` on the wall clock, or a duration from now on the monotonic clock. */
export type DateOrDuration = Date | DurationInput;

/** Emits once, at `when`. For a time that has passed it does so at once, or after a turn of the event loop. */
export function timerFor(
  when: DateOrDuration,
  scheduler: SchedulerLike | undefined,
  ifPassed: 'at once' | 'next turn',
): Observable<void> {
  const isInstant = isDate(when);
  const time = isInstant ? when.getTime() : readMs('when (a Date or a duration)', when);
  if (Number.isNaN(time)) refuse('when', when, 'must be a valid Date');
  // As epoch milliseconds these are the years 2001 to 2286. As a wait, nobody means them.
  if (typeof when === 'number' && when >= 1e12 && when < 1e13)
    refuse('when', when, 'a number is a duration, and this one is over 30 years; for an instant, pass new Date(ms)');

  return defer(() => {
    const timeline = isInstant ? clockOf(scheduler) : clockOf(scheduler).monotonic;
    const now = timeline.now();
    const due = isInstant ? time : now + time;
    return due <= now && ifPassed === 'at once' ? of(undefined) : waitUntil(timeline, due);
  });
}
