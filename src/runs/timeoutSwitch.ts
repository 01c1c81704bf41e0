import { concat, Observable, of, type OperatorFunction, pipe, switchMap, tap } from 'rxjs';
import type { Tick } from '../sources/Tick.js';
import type { DurationInput } from '../time/readDuration.js';
import type { Permit } from './permits.js';
import type { Run, Work } from './Run.js';
import { type Runner, runWith } from './Runner.js';
import { readRunSettings, type RunOptions, toOptions } from './RunOptions.js';

/**
 * Runs `work` for each tick, and cancels it at the timeout or when the next tick arrives. Every tick gives one `Run`. A
 * failure is a value, and never ends the stream.
 *
 *     ticks:   --a-------b-------c-------
 *     work:      aaaa    bbbbbbbbcccc
 *     output:  ------A-----------B---C---      A and C are ok, B is superseded
 */
export function timeoutSwitch<T, I = Tick>(
  work: Work<T, I>,
  timeoutOrOptions?: DurationInput | RunOptions,
): OperatorFunction<I, Run<T, I>> {
  const settings = readRunSettings('timeoutSwitch', toOptions(timeoutOrOptions), 'lease');
  return runWith(work, settings, settings.lease?.policy('switch') ?? switching);
}

function switching<T, I>(runner: Runner<T, I>): OperatorFunction<I, Run<T, I>> {
  return pipe(
    tap(() => runner.cancel({ status: 'superseded' })),
    switchMap((tick) => runner.run(tick, afterCleanup(runner, tick))),
  );
}

/** The permit of a tick that has to wait while cancelled work cleans up. */
function afterCleanup<T, I>(runner: Runner<T, I>, tick: I): Observable<Permit> | undefined {
  const [cleaning] = runner.activeRuns();
  if (!cleaning) return undefined;
  const cleanedUp = new Observable<never>((subscriber) => {
    const complete = (): void => subscriber.complete();
    cleaning.place.add(complete);
    return () => cleaning.place.remove(complete);
  });
  return concat(cleanedUp, runner.settings.supervisor?.admit(tick) ?? of({}));
}
