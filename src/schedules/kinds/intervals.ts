import { pick } from '../combinators/random.js';
import type { Schedule } from '../Schedule.js';

/** Each period is changed by `least` to `least + width` milliseconds. */
export interface PeriodJitter {
  least: number;
  width: number;
  seed: number;
}

/**
 * A schedule that counts from 0. It waits for each of `periods` once, and then for the last one again and again.
 * Occurrence number `k` is at its plain time, plus the changes that jitter has made to all the periods up to it.
 *
 *     periods 2, 4:         0--x----x----x----x        The plain times are 2, 6, 10 and 14.
 *     changes +1, 0, -2, 0: 0---x----x--x----x         The occurrences are 3, 7, 9 and 13.
 */
export function intervals(periods: readonly number[], { least, width, seed }: PeriodJitter): Schedule {
  const last = periods.length - 1;
  const repeated = periods[last]!;
  let sum = 0;
  const ends = periods.map((period) => (sum += period));
  // A product and not a running sum, so that a fractional period does not drift.
  const plainTime = (k: number): number => Math.round(k <= last ? ends[k]! : sum + (k - last) * repeated);
  // No change makes a period shorter than a millisecond.
  const changeTo = (k: number): number =>
    Math.max(least + pick(seed, k, width), 1 - Math.floor(periods[Math.min(k, last)]!));

  // Changes add up, so no formula gives a time. The search keeps its place: occurrence `k`, and the changes up to it.
  let k = 0;
  let changes = periods[0] ? changeTo(0) : 0;
  return {
    next(after) {
      // 1. With no jitter, a division finds the place at once.
      if (width === 0 && after > sum) k = last + Math.floor((after - sum) / repeated);
      // 2. Walk back to an occurrence that is not later than `after`, and then forward to the first one that is.
      while (k > 0 && plainTime(k) + changes > after) changes -= changeTo(k--);
      while (plainTime(k) + changes <= after) changes += changeTo(++k);
      return plainTime(k) + changes;
    },
  };
}
