import type { OperatorFunction } from 'rxjs';
import type { Tick } from '../sources/Tick.js';
import { readCount } from '../base/checks.js';
import type { DurationInput } from '../time/readDuration.js';
import { queueing, type QueueOptions, readMaxQueue } from './queueing.js';
import type { Run, Work } from './Run.js';
import { runWith } from './Runner.js';
import { readRunSettings, toOptions } from './RunOptions.js';

/**
 * The options of `timeoutMerge`.
 *
 * @example
 * timeoutMerge(download, { timeout: '2m', concurrency: 4 });
 */
export interface MergeOptions extends Omit<QueueOptions, 'lease'> {
  /** The most runs at once. Further ticks wait. Default: no limit. */
  concurrency?: number | undefined;
}

/**
 * Runs `work` for each tick, beside whatever is running already.
 *
 *     ticks:   --a-----b----------
 *     work:      aaaaaaaaaaaaaa
 *                      bbbb
 *     output:  ------------B---A--
 */
export function timeoutMerge<T, I = Tick>(
  work: Work<T, I>,
  timeoutOrOptions?: DurationInput | MergeOptions,
): OperatorFunction<I, Run<T, I>> {
  const options = toOptions(timeoutOrOptions);
  const settings = readRunSettings('timeoutMerge', options, 'maxQueue', 'concurrency');
  const maxQueue = readMaxQueue(options);
  const concurrency = readCount('concurrency', options.concurrency ?? Infinity, 1);
  return runWith(work, settings, queueing(concurrency, maxQueue));
}
