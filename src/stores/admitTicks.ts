import { type MonoTypeOperatorFunction, Observable, type Subscriber } from 'rxjs';
import { refuse } from '../base/ScheduleError.js';
import type { Clock } from '../clock/Clock.js';
import { clockOf } from '../clock/clockOf.js';
import { hasScheduledAt, type Tick } from '../sources/Tick.js';
import { AskingRelay } from './AskingRelay.js';
import type { StoreSettings } from './StoreOptions.js';

/** The question about a tick, or `undefined` if it may pass without one. */
type Ask<T> = (tick: T) => Observable<boolean> | undefined;

/**
 * Asks about each tick, and drops it if the answer is no or the question fails. It errors on anything but a tick: an
 * operator in the wrong place would otherwise give every value the same identity.
 */
export function admitTicks<T extends Tick>(
  subject: string,
  settings: StoreSettings,
  askOn: (clock: Clock) => Ask<T>,
): MonoTypeOperatorFunction<T> {
  return (ticks) =>
    new Observable((output) => {
      const clock = clockOf(settings.scheduler);
      new AdmittingRelay(output, settings, clock, subject, askOn(clock)).listenTo(ticks);
    });
}

class AdmittingRelay<T extends Tick> extends AskingRelay<T> {
  constructor(
    output: Subscriber<T>,
    settings: StoreSettings,
    clock: Clock,
    private readonly subject: string,
    protected readonly ask: Ask<T>,
  ) {
    super(output, settings, clock.monotonic);
  }

  protected check(tick: T): void {
    const { subject } = this;
    if (!hasScheduledAt(tick))
      refuse(`${subject} input`, tick, `is not a tick; put ${subject} after a source of ticks, and before the work`);
  }

  protected settle(tick: T, isAdmitted: boolean): void {
    if (isAdmitted) this.output.next(tick);
  }
}
