// Every wait of a lease, as a share of its `ttl`. Waits end on a grid that all keys share, so their calls go out in batches.

/** The finest grid has this many points in one `ttl`. */
const GRID = 24;
/** The shortest wait is one step of the grid, and the longest is a third of `ttl`. */
export const MAX_DOUBLINGS = 3;

/** Below this, timers and round trips are too coarse to renew in time. */
export const MIN_TTL = 100;

/** A holder that cannot renew stops its work this long before the lease can expire, which leaves time to clean up. */
export const abortMargin = (ttl: number): number => ttl / 5;

/** After an outage, a holder gets this long to renew or release before the others act on what its record says. */
export const timeToReturn = (ttl: number): number => ttl / 3;

/** A lease is renewed when a third of it has been used, or a little earlier. */
export function nextRenewal(ttl: number, safeUntil: number): number {
  const step = ttl / GRID;
  return Math.floor((safeUntil - (2 * ttl) / 3) / step) * step;
}

/** The wait after `count` earlier waits in a row. It doubles each time. */
export const retryWait = (ttl: number, count: number): number => (ttl / GRID) * 2 ** Math.min(count, MAX_DOUBLINGS);

/** When a waiting replica asks again: ever more rarely, but soon after `notAfter`, when something is known to change. */
export function nextLook(ttl: number, now: number, count: number, notAfter: number): number {
  // The extra millisecond keeps a rounding error from giving the point at which the last wait ended.
  const pointAfter = (time: number, step: number): number => Math.ceil((time + 1) / step) * step;
  return Math.min(pointAfter(now, retryWait(ttl, count)), pointAfter(Math.max(notAfter, now), ttl / GRID));
}
