import { EMPTY, ignoreElements, mergeMap, type MonoTypeOperatorFunction, type ObservableInput, takeUntil } from 'rxjs';
import type { SchedulerOptions } from '../clock/Clock.js';
import { intervalTick } from '../sources/intervalTick.js';
import type { Tick } from '../sources/Tick.js';
import { checkFunction, checkOptions } from '../base/checks.js';
import type { DurationInput } from '../time/readDuration.js';

/**
 * Calls `onBeat` once in each period, for as long as the source is running. If the process stalls for several periods,
 * `onBeat` is called once for all of them. If it throws or rejects, the stream ends with that error.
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
