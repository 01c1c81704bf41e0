import { asyncScheduler, type SchedulerLike } from 'rxjs';
import type { Clock } from './Clock.js';
import { clockOnDate, clockOnPerformance, clockOnSinon, type SinonClock } from './fakeClocks.js';
import { schedulerClock } from './schedulerClock.js';
import { systemClock } from './systemClock.js';
import { currentZone } from './zoneJs.js';

/** Where a test scheduler leaves itself while it stands in for the default. The ESM and CommonJS copies share it. */
export const STAND_IN: unique symbol = /* @__PURE__ */ Symbol.for('rxtick.standIn');

const timeoutAtLoad = globalThis.setTimeout;
const dateAtLoad = Date;

/**
 * The clock behind a `scheduler` option. Outside tests, the default is `systemClock`. Ask at subscription, because that
 * is when a test's time is in force.
 */
export function clockOf(scheduler: SchedulerLike = asyncScheduler): Clock {
  const standIn = (scheduler as { [STAND_IN]?: SchedulerLike })[STAND_IN];
  return standIn || scheduler !== asyncScheduler || isAsyncSchedulerVirtual()
    ? schedulerClock(standIn ?? scheduler)
    : clockOfGlobalTimers();
}

/** It is in `TestScheduler.run` and in Angular's `fakeAsync`. RxJS has no flag for the first, but it disagrees with `Date`. */
function isAsyncSchedulerVirtual(): boolean {
  const before = Date.now();
  const now = asyncScheduler.now();
  return now < before || (now > before && now > Date.now()) || !!currentZone()?.get('FakeAsyncTestZoneSpec');
}

/** A tool that fakes only `Date` needs no clock of its own. To `systemClock`, that is a wall clock that someone has set. */
function clockOfGlobalTimers(): Clock {
  const { clock, name, _isMockFunction } = setTimeout as { clock?: SinonClock; name: string; _isMockFunction?: true };
  if (clock?.setSystemTime) return (clock.rxtickClock ??= clockOnSinon(clock));

  // Bun, whose `clock` is `true`; Jest's legacy timers and other mock functions; and a fake `performance` on its own.
  if (clock || _isMockFunction || 'clock' in performance) return clockOnPerformance;

  // `node:test`, Jasmine and home-made fakes move `Date` with their timers, if at all, and leave `performance` real.
  // A new `setTimeout` alone proves nothing, because error trackers wrap it in production.
  const isReplaced = setTimeout !== timeoutAtLoad && (Date !== dateAtLoad || 'jasmine' in globalThis);
  return isReplaced || name === 'bound #createTimer' ? clockOnDate : systemClock;
}
