import { firstValueFrom, of, type RetryConfig, throwError } from 'rxjs';
import { takeUntilAborted } from '../operators/takeUntilAborted.js';
import type { Work } from '../runs/Run.js';
import { readRunSettings, type RunOptions, toOptions } from '../runs/RunOptions.js';
import type { RetryDelay } from '../runs/withRetries.js';
import { clockOf } from '../clock/clockOf.js';
import { waitFor } from '../clock/waitUntil.js';
import { timeoutSwitch } from '../runs/timeoutSwitch.js';
import { hasScheduledAt, type Tick } from '../sources/Tick.js';
import { checkOptions } from '../base/checks.js';
import type { DurationInput } from '../time/readDuration.js';
import { show } from '../base/ScheduleError.js';

/**
 * The options of `tickProcessor`.
 *
 * @example
 * tickProcessor(report, { timeout: '10m', retry: backoff() });
 */
export type TickProcessorOptions = Pick<RunOptions, 'timeout' | 'retry' | 'scheduler'>;

/** The errors by which work tells BullMQ what to do with its job. */
const INSTRUCTIONS = ['UnrecoverableError', 'DelayedError', 'WaitingError', 'WaitingChildrenError'];
const RATE_LIMIT_MESSAGE = 'bullmq:rateLimitExceeded';

/**
 * Makes a BullMQ processor that runs `work` on the tick of a job from `enqueue`. If the run times out, or BullMQ cancels the
 * job, the work is aborted and the job fails. BullMQ's `attempts` may then repeat it. An error that instructs BullMQ, such
 * as `UnrecoverableError`, reaches BullMQ at once, whatever `retry` says.
 *
 * @example
 * new Worker('jobs', tickProcessor(report, { timeout: '10m' }), { connection });
 */
export function tickProcessor<T, I extends Tick = Tick>(
  work: Work<T, I>,
  timeoutOrOptions?: DurationInput | TickProcessorOptions,
): (job: { data: I }, token?: string, signal?: AbortSignal) => Promise<T> {
  const options = toOptions(timeoutOrOptions);
  checkOptions('tickProcessor', options, ['timeout', 'retry']);
  const runWork = timeoutSwitch(work, {
    ...options,
    retry: exceptInstructions(readRunSettings('tickProcessor', options).retry),
  });

  // BullMQ passes a signal only to a function that declares three parameters.
  return async ({ data }, _token, signal) => {
    if (!hasScheduledAt(data)) throw new TypeError(`The job's data is not a tick from enqueue: ${show(data)}`);
    const run = await firstValueFrom(of(data).pipe(runWork, takeUntilAborted(signal)), { defaultValue: undefined });
    if (run?.status === 'ok') return run.value;
    if (run?.status === 'failed') throw asError(run.error);
    throw run ? Object.assign(new Error('The run timed out'), { name: 'TimeoutError' }) : asError(signal?.reason);
  };
}

function exceptInstructions(config: RetryConfig | undefined): RetryConfig | undefined {
  if (!config) return undefined;
  const { delay: given } = config;
  const delay: RetryDelay = (error, count, scheduler) => {
    if (isInstruction(error)) return throwError(() => error);
    if (typeof given === 'function') return (given as RetryDelay)(error, count, scheduler);
    return given ? waitFor(clockOf(scheduler).monotonic, given) : of(0);
  };
  return { ...config, delay };
}

/** By name, because this entry loads no BullMQ. Another library's `RateLimitError` is an ordinary failure. */
function isInstruction(error: unknown): boolean {
  const { name, message } = Object(error) as Partial<Error>;
  if (message === RATE_LIMIT_MESSAGE || INSTRUCTIONS.includes(name!)) return true;
  for (let type: unknown = Object(error); type; type = Object.getPrototypeOf(type))
    if (INSTRUCTIONS.includes(type.constructor?.name)) return true;
  return false;
}

/** BullMQ stores an error's message as the reason, and would store nothing for anything else. */
function asError(reason: unknown): Error {
  return reason instanceof Error ? reason : new Error(typeof reason === 'string' ? reason : show(reason));
}
