import { pick } from '../combinators/random.js';
import type { Schedule } from '../Schedule.js';

/** A change to each gap of `least` to `least + width` milliseconds. */
export interface GapJitter {
  least: number;
  width: number;
  seed: number;
}

/** Occurrences counted from 0, with each of `gaps` used once and then the last for ever. */
export function intervals(gaps: readonly number[], { least, width, seed }: GapJitter): Schedule {
  const last = gaps.length - 1;
  const period = gaps[last]!;
  let sum = 0;
  const ends = gaps.map((gap) => (sum += gap));
  // A product and not a running sum, so that a fractional period does not drift.
  const plain = (k: number): number => Math.round(k <= last ? ends[k]! : sum + (k - last) * period);
  const change = (k: number): number =>
    Math.max(least + pick(seed, k, width), 1 - Math.floor(gaps[Math.min(k, last)]!));

  // Changes add up, so the search walks from wherever it last stopped.
  let k = 0;
  let changes = gaps[0] ? change(0) : 0;
  return {
    next(after) {
      if (width === 0 && after > sum) k = last + Math.floor((after - sum) / period);
      while (k > 0 && plain(k) + changes > after) changes -= change(k--);
      while (plain(k) + changes <= after) changes += change(++k);
      return plain(k) + changes;
    },
  };
}
