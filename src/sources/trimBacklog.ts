import { latestBefore } from '../schedules/latestBefore.js';
import type { Schedule } from '../schedules/Schedule.js';

/** Counting stops here, so that a jump of decades costs no more than one of hours. */
const MAX_COUNTED = 10_000;

/**
 * Of the occurrences from `oldest` to `now`, keeps the latest `keep`. It returns the first of those, and how many were
 * dropped. A schedule can be costly to ask, so it yields after each occurrence, and the caller decides when to go on.
 */
export function* trimBacklog(
  schedule: Schedule,
  oldest: number,
  now: number,
  keep: number,
): Generator<void, { first: number; missed: number }> {
  let first = oldest;
  let missed = 0;
  if (keep === Infinity) return { first, missed };

  // `first` trails `keep` occurrences behind `scout`.
  let seen = 1;
  for (let scout = schedule.next(oldest); scout !== undefined && scout <= now; scout = schedule.next(scout)) {
    yield;
    if (++seen <= keep) continue;
    first = schedule.next(first)!;
    if (++missed > MAX_COUNTED) return { first: yield* countBack(schedule, now, keep, first), missed };
  }
  return { first, missed };
}

function* countBack(schedule: Schedule, now: number, count: number, limit: number): Generator<void, number> {
  let time = Math.floor(now) + 1;
  while (count-- > 0 && time > limit) {
    time = latestBefore(schedule, time, limit) ?? limit;
    yield;
  }
  return time;
}
