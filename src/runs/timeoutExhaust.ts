import { mergeMap, of, type OperatorFunction } from 'rxjs';
import type { Tick } from '../sources/Tick.js';
import type { DurationInput } from '../time/readDuration.js';
import type { Run, Work } from './Run.js';
import { type Runner, runWith } from './Runner.js';
import { readRunSettings, type RunOptions, toOptions } from './RunOptions.js';
import { unstarted } from './unstarted.js';

/**
 * Runs `work` for each tick that finds it idle. A tick that comes during a run is `skipped`.
 *
 *     ticks:   --a-----b-----c------
 *     work:      aaaaaaaa    cccc
 *     output:  --------B-A-------C--      A and C are ok, B is skipped
 */
export function timeoutExhaust<T, I = Tick>(
  work: Work<T, I>,
  timeoutOrOptions?: DurationInput | RunOptions,
): OperatorFunction<I, Run<T, I>> {
  const settings = readRunSettings('timeoutExhaust', toOptions(timeoutOrOptions), 'lease');
  return runWith(work, settings, settings.lease?.policy('exhaust') ?? exhausting);
}

/** It is `exhaustMap`, except that it reports the ticks which that would drop in silence. */
function exhausting<T, I>(runner: Runner<T, I>): OperatorFunction<I, Run<T, I>> {
  return mergeMap((tick) => (runner.activeCount > 0 ? of(unstarted(runner.clock, tick)) : runner.run(tick)));
}
