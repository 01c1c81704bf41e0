import { isObservable, noop, type RetryConfig, throwError } from 'rxjs';
import type { SchedulerOptions } from '../clock/Clock.js';
import { clockOf } from '../clock/clockOf.js';
import { waitFor } from '../clock/waitUntil.js';
import { checkFunction, checkOptions, readCount } from '../base/checks.js';
import { readDelay, readPeriod } from '../time/parseDuration.js';
import type { DurationInput } from '../time/readDuration.js';
import { refuse, show } from '../base/ScheduleError.js';
import { isPromiseLike } from './runOnce.js';
import type { RetryDelay } from './withRetries.js';

/**
 * The options of `backoff`.
 *
 * @example
 * backoff({ count: 5, maxDelay: '10s', retryIf: (error) => !(error instanceof TypeError) });
 */
export interface BackoffOptions extends SchedulerOptions {
  /** How many retries follow the first attempt. Default: 3. */
  count?: number | undefined;
  /** The wait before the first retry. Default: 1 second. */
  delay?: DurationInput | undefined;
  /** Each wait is this many times the last. Default: 2. */
  factor?: number | undefined;
  /** The longest wait. Default: no limit. */
  maxDelay?: DurationInput | undefined;
  /** The share of each wait, from 0 (default) to 1, that may be taken off at random. `true` is 1. */
  jitter?: number | boolean | undefined;
  /** Only the errors for which it returns true are retried. It must not be async. Default: all. */
  retryIf?: ((error: unknown) => boolean) | undefined;
}

/**
 * Builds a `RetryConfig` whose waits grow. Give it to the `retry` option, or to RxJS's own `retry`.
 *
 *     backoff({ delay: 2 }):   x-x---x-------x      each x is an attempt
 */
export function backoff(options: BackoffOptions = {}): RetryConfig {
  checkOptions('backoff', options, ['count', 'delay', 'factor', 'maxDelay', 'jitter', 'retryIf']);
  const { factor = 2, jitter = 0, retryIf = () => true } = options;
  checkFunction('retryIf', retryIf);
  const count = readCount('count', options.count ?? 3, 0);
  const first = readPeriod('delay', options.delay ?? 1000);
  const longest = options.maxDelay === undefined ? Number.MAX_SAFE_INTEGER : readDelay('maxDelay', options.maxDelay);
  if (!(Number.isFinite(factor) && factor >= 1)) refuse('factor', factor, 'must be a number, 1 or more');
  const share = typeof jitter === 'boolean' ? Number(jitter) : jitter;
  if (!(Number.isFinite(share) && share >= 0 && share <= 1))
    refuse('jitter', jitter, 'must be a share of the wait, from 0 to 1');

  const delay: RetryDelay = (error, retryCount, runScheduler) => {
    if (!isRetried(retryIf, error)) return throwError(() => error);
    const wait = Math.min(first * factor ** (retryCount - 1), longest) * (1 - share * Math.random());
    return waitFor(clockOf(options.scheduler ?? runScheduler).monotonic, Math.round(wait));
  };
  return { count, delay };
}

function isRetried(retryIf: (error: unknown) => boolean, error: unknown): boolean {
  let answer: unknown;
  try {
    answer = retryIf(error);
  } catch (thrown) {
    const reason = thrown instanceof Error ? thrown.message : show(thrown);
    // eslint-disable-next-line preserve-caught-error -- The work's own error is what the user is looking for.
    throw new Error(`retryIf threw: ${reason}`, { cause: error });
  }
  if (!isPromiseLike(answer) && !isObservable(answer)) return Boolean(answer);
  // Nobody awaits the promise, and its rejection must not end the process.
  Promise.resolve(answer).catch(noop);
  throw new Error('retryIf must not be async; return true or false', { cause: error });
}
