/** Counting stops here, so that a jump of decades costs little more than one of hours. */
const MAX_COUNTED = 10_000;

/** Gives the time of the first tick after `time`, or Infinity if there is none. */
type TickAfter = (time: number) => number;

/**
 * Of the ticks from `oldest` to `now`, keeps the latest `keep`. It returns the first of those, and how many were dropped.
 * A schedule can be costly to ask, so it yields after each tick, and the caller decides when to go on.
 */
export function* trimBacklog(
  tickAfter: TickAfter,
  oldest: number,
  now: number,
  keep: number,
): Generator<void, [first: number, missed: number]> {
  let first = oldest;
  let missed = 0;
  // `first` trails `keep` ticks behind `scout`.
  for (let scout = oldest, seen = 1; keep < Infinity && (scout = tickAfter(scout)) <= now; seen++) {
    yield;
    if (seen < keep) continue;
    if (++missed > MAX_COUNTED) return [yield* searchFirstKept(tickAfter, first, now, keep), missed];
    first = tickAfter(first);
  }
  return [first, missed];
}

/** Halves the time between a tick that is `dropped` and `now`, until it finds an instant with `keep` ticks after it. */
function* searchFirstKept(tickAfter: TickAfter, dropped: number, now: number, keep: number): Generator<void, number> {
  let [early, late] = [Math.floor(dropped) - 1, Math.ceil(now)];
  for (let count = 0; count !== keep && late - early > 1;) {
    const middle = Math.floor((early + late) / 2);
    count = 0;
    for (let time = middle; count <= keep && (time = tickAfter(time)) <= now; count++) yield;
    if (count > keep) early = middle;
    else late = middle;
  }
  return tickAfter(late);
}
