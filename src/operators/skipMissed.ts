import { type MonoTypeOperatorFunction, Observable, type Subscriber } from 'rxjs';
import { checkOptions } from '../base/checks.js';
import { Relay } from '../base/Relay.js';
import type { SchedulerOptions } from '../clock/Clock.js';
import type { Tick } from '../sources/Tick.js';
import { readDelay } from '../time/parseDuration.js';
import type { DurationInput } from '../time/readDuration.js';
import { MissedCount } from './MissedCount.js';

/**
 * The options of `skipMissed`.
 *
 * @example
 * skipMissed({ grace: '5m' }); // a tick that is over five minutes late is dropped
 */
export interface SkipMissedOptions extends SchedulerOptions {
  /** A tick that fired more than this long after its time is dropped too. */
  grace?: DurationInput | undefined;
}

/**
 * Drops a tick if the following one was already due when it fired, so a backlog becomes its latest tick. The next tick
 * to pass counts the dropped ones in `missed`.
 *
 *     ticks:   --a----------(bcd)--e--
 *     output:  --a----------d------e--      d.missed is 2
 */
export function skipMissed<T extends Tick = Tick>(options: SkipMissedOptions = {}): MonoTypeOperatorFunction<T> {
  checkOptions('skipMissed', options, ['grace']);
  const grace = options.grace === undefined ? Infinity : readDelay('grace', options.grace);
  return (ticks) => new Observable((output) => new SkippingRelay(output, grace).listenTo(ticks));
}

class SkippingRelay<T extends Tick> extends Relay<T> {
  private readonly missed = new MissedCount();

  constructor(
    output: Subscriber<T>,
    private readonly grace: number,
  ) {
    super(output);
  }

  protected receive(tick: T): void {
    const { scheduledAt, firedAt, nextAt } = tick;
    if ((nextAt ?? Infinity) <= firedAt || firedAt - scheduledAt > this.grace) this.missed.drop(tick);
    else this.output.next(this.missed.pass(tick));
  }
}
