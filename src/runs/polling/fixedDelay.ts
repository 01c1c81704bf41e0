import { defer, map, merge, type Observable, of, Subject, switchMap, tap } from 'rxjs';
import { clockOf } from '../../clock/clockOf.js';
import { waitFor } from '../../clock/waitUntil.js';
import type { Tick } from '../../sources/Tick.js';
import { checkOptions } from '../../base/checks.js';
import { readPeriod } from '../../time/parseDuration.js';
import type { DurationInput } from '../../time/readDuration.js';
import type { Run, Work } from '../Run.js';
import { RUN_OPTIONS, type RunOptions, toOptions } from '../RunOptions.js';
import { timeoutSwitch } from '../timeoutSwitch.js';

/**
 * Runs `work` at once, and again `delay` after each run has ended. Its ticks have no `nextAt`: that depends on the run.
 * The `until` option stops it gracefully.
 *
 *     work:    aaaa   bbbbbbb   cc
 *     output:  ----A---------B----C--
 */
export function fixedDelay<T>(
  work: Work<T>,
  delay: DurationInput,
  timeoutOrOptions?: DurationInput | RunOptions,
): Observable<Run<T>> {
  const pause = readPeriod('delay', delay);
  const options = toOptions(timeoutOrOptions);
  checkOptions('fixedDelay', options, RUN_OPTIONS);
  const run = timeoutSwitch(work, options);

  return defer(() => {
    const clock = clockOf(options.scheduler);
    const ended = new Subject<unknown>();
    return merge(ended.pipe(switchMap(() => waitFor(clock.monotonic, pause))), of(undefined)).pipe(
      map((_, index): Tick => {
        const now = clock.now();
        return { scheduledAt: now, firedAt: now, nextAt: undefined, index, missed: 0 };
      }),
      run,
      tap((result) => ended.next(result)),
    );
  });
}
