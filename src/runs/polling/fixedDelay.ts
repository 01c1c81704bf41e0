import { defer, type Observable, tap } from 'rxjs';
import { checkOptions } from '../../base/checks.js';
import { clockOf } from '../../clock/clockOf.js';
import { readUnref, type UnrefOptions } from '../../clock/unref.js';
import { waitFor } from '../../clock/waitUntil.js';
import { readPeriod } from '../../time/parseDuration.js';
import type { DurationInput } from '../../time/readDuration.js';
import type { Run, Work } from '../Run.js';
import { type RunOptions, toOptions } from '../RunOptions.js';
import { timeoutSwitch } from '../timeoutSwitch.js';
import { Loop } from './Loop.js';

/**
 * The options of `fixedDelay`.
 *
 * @example
 * fixedDelay(sweepCache, '1m', { timeout: '10s', unref: true });
 */
export interface FixedDelayOptions
  extends Pick<RunOptions, 'timeout' | 'retry' | 'drain' | 'cleanup' | 'until' | 'scheduler'>, UnrefOptions {}

/**
 * Runs `work` at once. When a run ends, it waits for `delay` on the monotonic clock and runs it again. Its ticks have no
 * `nextAt`, because that depends on the run. The `until` option stops it gracefully.
 *
 * An operator after it sees only the results, so it cannot pause the work. For that, use `poll` and its `pauseWhen`.
 *
 *     work:    aaaa   bbbbbbb   cc
 *     output:  ----A---------B----C--
 */
export function fixedDelay<T>(
  work: Work<T>,
  delay: DurationInput,
  timeoutOrOptions?: DurationInput | FixedDelayOptions,
): Observable<Run<T>> {
  const delayMs = readPeriod('delay', delay);
  const options = toOptions(timeoutOrOptions);
  checkOptions('fixedDelay', options, ['timeout', 'retry', 'drain', 'cleanup', 'until', 'unref']);
  const unref = readUnref(options);
  const policy = timeoutSwitch(work, { ...options, unref: undefined } as RunOptions);

  return defer(() => {
    const clock = clockOf(options.scheduler);
    const loop = new Loop(clock);
    return loop.ticks.pipe(
      policy,
      tap(() => loop.rest(waitFor(clock.monotonic, delayMs, unref))),
    );
  });
}
