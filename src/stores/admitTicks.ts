import { defer, filter, map, type MonoTypeOperatorFunction, tap } from 'rxjs';
import { refuse } from '../base/ScheduleError.js';
import type { Clock } from '../clock/Clock.js';
import { clockOf } from '../clock/clockOf.js';
import { hasScheduledAt, type Tick } from '../sources/Tick.js';
import { type Ask, askInOrder } from './askInOrder.js';
import type { StoreSettings } from './StoreOptions.js';

/**
 * Asks about each tick, and drops it if the answer is no or the question fails. It errors on anything but a tick: an
 * operator in the wrong place would otherwise give every value the same identity.
 */
export function admitTicks<T extends Tick>(
  subject: string,
  settings: StoreSettings,
  askOn: (clock: Clock) => Ask<T>,
): MonoTypeOperatorFunction<T> {
  function checkTick(tick: T): void {
    if (!hasScheduledAt(tick))
      refuse(`${subject} input`, tick, `is not a tick; put ${subject} after a source of ticks, and before the work`);
  }

  return (ticks) =>
    defer(() => {
      const clock = clockOf(settings.scheduler);
      return ticks.pipe(
        tap(checkTick),
        askInOrder(askOn(clock), settings, clock.monotonic),
        filter(({ answer }) => answer === true || answer === 'not asked'),
        map(({ value }) => value),
      );
    });
}
