import { mergeMap, type OperatorFunction, pipe } from 'rxjs';
import type { Tick } from '../sources/Tick.js';
import { readCount } from '../base/checks.js';
import type { DurationInput } from '../time/readDuration.js';
import { joinLine, type QueueOptions, readMaxQueue } from './joinLine.js';
import { overlap } from './overlap.js';
import type { Run, Work } from './Run.js';
import { readRunSettings, toOptions } from './RunOptions.js';

export interface MergeOptions extends QueueOptions {
  /** The most runs at once; further ticks wait. Default: no limit. */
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
  const settings = readRunSettings('timeoutMerge', options, ['maxQueue', 'concurrency']);
  const maxQueue = readMaxQueue(options);
  const concurrency = readCount('concurrency', options.concurrency ?? Infinity, 1);
  return overlap(work, settings, (runner) =>
    pipe(
      joinLine(runner, concurrency, maxQueue),
      mergeMap(() => runner.run(runner.waiting.shift()), concurrency),
    ),
  );
}
