import { EMPTY, ignoreElements, mergeMap, type MonoTypeOperatorFunction, type ObservableInput, takeUntil } from 'rxjs';
import type { SchedulerOptions } from '../clock/Clock.js';
import { intervalTick } from '../sources/intervalTick.js';
import type { Tick } from '../sources/Tick.js';
import { checkFunction, checkOptions } from '../base/checks.js';
import type { DurationInput } from '../time/readDuration.js';

/**
 * Calls `onBeat` each period for as long as the source is running. Beats that a stall made overdue come as one. If
 * `onBeat` throws or rejects, that is the stream's error.
 *
 *     source:        -----------a-|
 *     heartbeat(4):  ----^---^---^      each ^ is a call
 */
export function heartbeat<T>(
  period: DurationInput,
  onBeat: (beat: Tick) => unknown,
  options: SchedulerOptions = {},
): MonoTypeOperatorFunction<T> {
  checkOptions('heartbeat', options, []);
  checkFunction('onBeat', onBeat);
  const beat = (tick: Tick): ObservableInput<unknown> => {
    const result = onBeat(tick);
    return result instanceof Promise ? result : EMPTY;
  };
  // A notifier that never emits lives exactly as long as the source does.
  return takeUntil(intervalTick(period, { ...options, maxCatchUp: 1 }).pipe(mergeMap(beat), ignoreElements()));
}
