import { map, type Observable, Subject } from 'rxjs';
import type { SchedulerOptions } from '../clock/Clock.js';
import { clockOf } from '../clock/clockOf.js';
import { checkOptions } from '../base/checks.js';
import { readLocalTime } from '../time/LocalTime.js';
import { type InstantInput, readInstant } from '../time/readInstant.js';
import { asExtra, type Tick } from './Tick.js';

/**
 * What `manualTick` returns. It is a stream of ticks, with a function that causes one.
 *
 * @example
 * button.onclick = () => runNow.tick();
 */
export interface ManualTick extends Observable<Tick> {
  /** Emits a tick to the present subscribers. Its `scheduledAt` is `at`. Without `at` it is now, and it moves no mark. */
  tick(this: void, at?: InstantInput): void;
}

/**
 * Makes a source that ticks when you call its `tick`. The source is hot: a tick with no subscriber is dropped.
 *
 * @example
 * const runNow = manualTick();
 * merge(wallClockTick('1h'), runNow).pipe(timeoutExhaust(sync)).subscribe();
 * runNow.tick();
 */
export function manualTick(options: SchedulerOptions = {}): ManualTick {
  checkOptions('manualTick', options, []);
  const times = new Subject<{ at: number | undefined; firedAt: number }>();
  const ticks = times.pipe(
    map(({ at, firedAt }, index): Tick => {
      const tick = { scheduledAt: at ?? firedAt, firedAt, nextAt: undefined, index, missed: 0 };
      return at === undefined ? asExtra(tick, 'manual') : tick;
    }),
  );

  return Object.assign(ticks, {
    tick(at?: InstantInput): void {
      const firedAt = clockOf(options.scheduler).now();
      times.next({ at: at === undefined ? at : readInstant('at', at, () => readLocalTime({})), firedAt });
    },
  });
}
