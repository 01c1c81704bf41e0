import { firstValueFrom, of } from 'rxjs';
import { takeUntilAborted } from '../operators/takeUntilAborted.js';
import type { Work } from '../runs/Run.js';
import { type RunOptions, toOptions } from '../runs/RunOptions.js';
import { timeoutSwitch } from '../runs/timeoutSwitch.js';
import { hasScheduledAt, type Tick } from '../sources/Tick.js';
import { checkOptions } from '../base/checks.js';
import type { DurationInput } from '../time/readDuration.js';
import { show } from '../base/ScheduleError.js';

/**
 * A BullMQ processor that runs `work` on the tick of a job from `enqueue`. A timeout, or BullMQ cancelling the job, aborts
 * the work and fails the job, which BullMQ's `attempts` may then repeat.
 *
 * @example
 * new Worker('jobs', tickProcessor(report, { timeout: '10m' }), { connection });
 */
export function tickProcessor<T, I extends Tick = Tick>(
  work: Work<T, I>,
  timeoutOrOptions?: DurationInput | Omit<RunOptions, 'drain' | 'until'>,
): (job: { data: I }, token?: string, signal?: AbortSignal) => Promise<T> {
  const options = toOptions(timeoutOrOptions);
  checkOptions('tickProcessor', options, ['timeout', 'retry']);
  const runWork = timeoutSwitch(work, options);

  // BullMQ passes a signal only to a function that declares three parameters.
  return async ({ data }, _token, signal) => {
    if (!hasScheduledAt(data)) throw new TypeError(`The job's data is not a tick from enqueue: ${show(data)}`);
    const run = await firstValueFrom(of(data).pipe(runWork, takeUntilAborted(signal)), { defaultValue: undefined });
    if (run?.status === 'ok') return run.value;
    if (run?.status === 'failed') throw asError(run.error);
    throw run ? Object.assign(new Error('The run timed out'), { name: 'TimeoutError' }) : asError(signal?.reason);
  };
}

/** BullMQ stores an error's message as the reason, and would store nothing for anything else. */
function asError(reason: unknown): Error {
  return reason instanceof Error ? reason : new Error(typeof reason === 'string' ? reason : show(reason));
}
