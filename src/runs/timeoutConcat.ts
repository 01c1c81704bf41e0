import type { OperatorFunction } from 'rxjs';
import type { Tick } from '../sources/Tick.js';
import type { DurationInput } from '../time/readDuration.js';
import { queueing, type QueueOptions, readMaxQueue } from './queueing.js';
import type { Run, Work } from './Run.js';
import { runWith } from './Runner.js';
import { readRunSettings, toOptions } from './RunOptions.js';

/**
 * Runs `work` for each tick, one at a time and in order. The timeout counts from a run's start, not from its tick.
 *
 *     ticks:   --a-----b-----c--------
 *     work:      aaaaaaaabbbbbbcccc
 *     output:  ----------A-----B---C--
 */
export function timeoutConcat<T, I = Tick>(
  work: Work<T, I>,
  timeoutOrOptions?: DurationInput | QueueOptions,
): OperatorFunction<I, Run<T, I>> {
  const options = toOptions(timeoutOrOptions);
  const settings = readRunSettings('timeoutConcat', options, 'maxQueue', 'lease');
  const maxQueue = readMaxQueue(options);
  return runWith(work, settings, settings.lease?.policy('concat', maxQueue) ?? queueing(1, maxQueue));
}
