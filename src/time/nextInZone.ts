import type { LocalTime } from './LocalTime.js';
import { refuse } from '../base/ScheduleError.js';
import { DAY, FIRST_INSTANT, LAST_INSTANT } from './units.js';
import { type Offsets, slotEnd } from './Zone.js';

/** A set of wall times that knows nothing of zones. A wall time is the epoch ms at which UTC's clocks show it. */
export interface WallPattern {
  /** True to follow the clock as it runs, whatever `gap` and `fold` say: no skipped time, and both passes of a fold. */
  readonly followsClock: boolean;
  /** The first wall time at or after `from`, or Infinity. */
  nextWall(from: number): number;
}

/** Only a pattern whose every time is skipped gets this far, after some 400 years. */
const MAX_STEPS = 1000;

/** The first whole millisecond after `after` that a search may return. */
export function searchStart(after: number): number {
  const from = Math.max(Math.floor(after) + 1, FIRST_INSTANT);
  return Number.isNaN(from) ? refuse('after', after, 'must be epoch milliseconds') : from;
}

/** The first instant later than `after` at which the zone's clocks show a time in the pattern. */
export function nextInZone(pattern: WallPattern, local: LocalTime, after: number): number | undefined {
  let from = searchStart(after);
  for (let step = 0; step < MAX_STEPS && from <= LAST_INSTANT; step++) {
    const here = local.zone.near(from);
    const guess =
      here.before === here.after
        ? pattern.nextWall(from + here.after) - here.after
        : nextAround(here, pattern, local, from);
    if (guess > LAST_INSTANT + DAY) return undefined;
    const end = slotEnd(from);
    if (guess < end) return inRange(guess);

    // Beyond this slot the offset may be another. Changes on the way do not matter; only one near the guess does.
    const there = local.zone.near(guess);
    const instant = guess + here.after - there.after;
    if (there.before === there.after && slotEnd(instant) === slotEnd(guess)) return inRange(instant);
    from = Math.max(end, guess - 2 * DAY);
  }
  return undefined;
}

export function inRange(instant: number): number | undefined {
  return instant <= LAST_INSTANT ? instant : undefined;
}

/**
 * The search beside one change of the clocks, here for 02:30:
 *
 *     gap:   01:00   01:30   03:00   03:30            fold:  02:00   02:30   02:00   02:30
 *                            ^end    ^shift                          ^first          ^last
 */
function nextAround(
  { before, changeAt, after }: Offsets,
  pattern: WallPattern,
  local: LocalTime,
  from: number,
): number {
  const gap = pattern.followsClock ? 'skip' : local.gap;
  const fold = pattern.followsClock ? 'both' : local.fold;
  const leftAt = changeAt + before;
  const resumedAt = changeAt + after;

  if (from < changeAt) {
    const wall = pattern.nextWall(from + before);
    if (wall < (fold === 'last' ? Math.min(leftAt, resumedAt) : leftAt)) return wall - before;
  }

  const start = Math.max(from, changeAt);
  const later = pattern.nextWall(fold === 'first' ? Math.max(start + after, leftAt) : start + after) - after;
  const skipped = gap === 'skip' ? Infinity : pattern.nextWall(start + before);
  if (skipped >= resumedAt) return later;
  if (gap === 'shift') return Math.min(skipped - before, later);
  return from <= changeAt ? changeAt : later;
}
