import { LAST_INSTANT } from '../../time/units.js';
import { steadyUntil, type Zone } from '../../time/Zone.js';
import { nextOf, type Schedule } from '../Schedule.js';

/** A filter turns down about one occurrence a day at most, because it jumps. So this many take a century. */
export const CENTURY_OF_REFUSALS = 36_600;

/** A rule about wall times that lets some occurrences of a schedule through. */
export interface WallFilter {
  readonly zone: Zone;
  /** Gives `wall` itself if it is allowed. Otherwise it gives a later wall time, before which none is allowed. */
  allowedFrom(wall: number): number;
  /** A filter that turns down this many occurrences in a row is taken to turn down all. */
  readonly maxRefusals: number;
}

/**
 * The first occurrence after `after` that the filter allows. When it turns one down, the search jumps over the rest of
 * the closed stretch, so the schedule is asked only about the occurrences marked `?`.
 *
 *     filter:    open----|       closed        |----open
 *     schedule:  --x---x---?---x---x---x---x---?---x--
 */
export function nextAllowed(schedule: Schedule, filter: WallFilter, after: number): number | undefined {
  const { zone } = filter;
  for (let refusals = 0; refusals < filter.maxRefusals; refusals++) {
    const next = nextOf(schedule, after);
    if (next === undefined || next > LAST_INSTANT) break;
    const wall = zone.wallAt(next);
    const wait = filter.allowedFrom(wall) - wall;
    if (wait <= 0) return next;
    // Where the clocks change on the way, they may land on an allowed time, so the jump ends there.
    after = Math.max(next, Math.min(next + wait, steadyUntil(zone, next)) - 1);
  }
  return undefined;
}

/**
 * `nextAllowed` for a filter that never changes its mind. A search that finds nothing has crossed a century, and a union
 * would repeat it at each of its own occurrences. So the stretch that was found empty is remembered.
 */
export function rememberingNextAllowed(schedule: Schedule, filter: WallFilter): Schedule['next'] {
  let [emptyFrom, emptyUntil] = [Infinity, -Infinity];
  const isKnownEmpty = (after: number): boolean => after >= emptyFrom && after <= emptyUntil;
  return (after) => {
    let reached = after;
    const rest = { next: (from: number) => (isKnownEmpty((reached = from)) ? undefined : schedule.next(from)) };
    const next = nextAllowed(rest, filter, after);
    if (next === undefined && !isKnownEmpty(after)) {
      // From the later half, too little of the way ahead has been seen.
      if (!isKnownEmpty(reached)) emptyUntil = (after + reached) / 2;
      emptyFrom = after;
    }
    return next;
  };
}
