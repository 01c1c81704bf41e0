import { asyncScheduler } from 'rxjs';
import type { Clock } from './Clock.js';
import { onJump } from './jumpWatch.js';
import { currentZone, outsideZones } from './zoneJs.js';

/** The real clock. It avoids `asyncScheduler`, which adds an action, a subscription and a bound function to each wait. */
export const systemClock: Clock = {
  now: () => Date.now(),
  setTimer,
  clearTimer,
  onJump,
  monotonic: { now: () => performance.now(), setTimer, clearTimer },
  scheduler: asyncScheduler,
};

function setTimer(callback: () => void, delay: number): unknown {
  const zone = currentZone();
  return zone?.get('isAngularZone')
    ? setTimerOutsideAngular(zone.wrap(callback, 'rxtick'), delay)
    : setTimeout(callback, delay);
}

/**
 * An endless schedule in Angular's zone would keep the app from becoming stable, so only the callback runs there.
 * `inAngular` cannot see to this alone: a `switchMap` above it subscribes in the zone of whatever event it is handling.
 */
function setTimerOutsideAngular(callback: () => void, delay: number): unknown {
  return outsideZones(() => setTimeout(callback, delay));
}

function clearTimer(timer: unknown): void {
  clearTimeout(timer as number);
}
