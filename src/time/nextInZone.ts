import type { LocalTime } from './LocalTime.js';
import { refuse } from '../base/ScheduleError.js';
import { DAY, FIRST_INSTANT, LAST_INSTANT } from './units.js';
import { type Offsets, slotEnd } from './Zone.js';

/**
 * A set of wall times that knows nothing of zones. A wall time is what a clock on the wall shows, written as the epoch ms
 * at which UTC's clocks show the same. So `wall = instant + offset`.
 */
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

/**
 * The first instant later than `after` at which the zone's clocks show a time in the pattern.
 *
 * The pattern answers in wall time. To turn that into an instant takes the offset at the answer, which is not known until
 * there is an answer. So the search guesses with the offset where it stands, and then checks the guess.
 *
 *     slots:   |--------|--------|--  …  --|--------|
 *               ^from ^guess                               The guess is right.
 *               ^from                          ^guess      The offset may be another there.
 */
export function nextInZone(pattern: WallPattern, local: LocalTime, after: number): number | undefined {
  let from = searchStart(after);
  for (let step = 0; step < MAX_STEPS && from <= LAST_INSTANT; step++) {
    // 1. Guess, as if the clocks never changed again after this slot.
    const here = local.zone.near(from);
    const guess =
      here.before === here.after
        ? pattern.nextWall(from + here.after) - here.after
        : nextNearChange(here, pattern, local, from);
    if (guess > LAST_INSTANT + DAY) return undefined;

    // 2. The offsets of this slot are known, so a guess inside it is right. Most searches end here.
    const end = slotEnd(from);
    if (guess < end) return inRange(guess);

    // 3. Correct a later guess by the offset that holds there. Changes on the way do not matter, since nothing matched.
    const there = local.zone.near(guess);
    const instant = guess + here.after - there.after;
    if (there.before === there.after && slotEnd(instant) === slotEnd(guess)) return inRange(instant);

    // 4. The clocks may change near the guess. Search again from just before it: two offsets differ by under two days.
    from = Math.max(end, guess - 2 * DAY);
  }
  return undefined;
}

export function inRange(instant: number): number | undefined {
  return instant <= LAST_INSTANT ? instant : undefined;
}

/**
 * The search in a slot in which the clocks change. At `changeAt` they leave the wall time `leftAt`, and go on from
 * `resumedAt`. The marks show where each choice of `gap` and `fold` puts 02:30.
 *
 *                                     changeAt
 *                                     |
 *     gap:    01:00   01:30   (02:00) 03:00   03:30        leftAt is 02:00, and resumedAt is 03:00.
 *                                     ^end    ^shift
 *
 *     fold:   02:00   02:30   (03:00) 02:00   02:30        leftAt is 03:00, and resumedAt is 02:00.
 *                     ^first                  ^last
 */
function nextNearChange(
  { before, changeAt, after }: Offsets,
  pattern: WallPattern,
  local: LocalTime,
  from: number,
): number {
  const gap = pattern.followsClock ? 'skip' : local.gap;
  const fold = pattern.followsClock ? 'both' : local.fold;
  const leftAt = changeAt + before;
  const resumedAt = changeAt + after;

  // 1. Look before the change, with the old offset. 'last' leaves out the first pass of a fold.
  if (from < changeAt) {
    const wall = pattern.nextWall(from + before);
    if (wall < (fold === 'last' ? Math.min(leftAt, resumedAt) : leftAt)) return wall - before;
  }

  // 2. Look after the change, with the new offset. 'first' leaves out the second pass of a fold.
  const start = Math.max(from, changeAt);
  const later = pattern.nextWall(fold === 'first' ? Math.max(start + after, leftAt) : start + after) - after;

  // 3. Look inside a gap, as if the clocks had run on with the old offset. A fold skips nothing, so it finds nothing.
  const skipped = gap === 'skip' ? Infinity : pattern.nextWall(start + before);
  if (skipped >= resumedAt) return later;

  // 4. Place the skipped time. 'shift' keeps the old offset, and 'end' takes the change itself unless it has passed.
  if (gap === 'shift') return Math.min(skipped - before, later);
  return from <= changeAt ? changeAt : later;
}
