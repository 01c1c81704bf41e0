import type { RetryConfig } from 'rxjs';
import type { SchedulerOptions } from '../clock/Clock.js';
import { clockOf } from '../clock/clockOf.js';
import { waitFor } from '../clock/waitUntil.js';
import { checkOptions, readCount } from '../base/checks.js';
import { readDelay, readPeriod } from '../time/parseDuration.js';
import type { DurationInput } from '../time/readDuration.js';
import { refuse } from '../base/ScheduleError.js';
import type { RetryDelay } from './attempts.js';

export interface BackoffOptions extends SchedulerOptions {
  /** Retries after the first attempt. Default: 3. */
  count?: number | undefined;
  /** The wait before the first retry. Default: 1 second. */
  delay?: DurationInput | undefined;
  /** Each wait is this many times the last. Default: 2. */
  factor?: number | undefined;
  maxDelay?: DurationInput | undefined;
  /** The share of each wait, from 0 (default) to 1, that may be taken off at random. `true` is 1. */
  jitter?: number | boolean | undefined;
}

/**
 * A `RetryConfig` with growing waits, for the `retry` option or for RxJS's own `retry`.
 *
 *     backoff({ delay: 2 }):   x-x---x-------x      each x is an attempt
 */
export function backoff(options: BackoffOptions = {}): RetryConfig {
  checkOptions('backoff', options, ['count', 'delay', 'factor', 'maxDelay', 'jitter']);
  const { factor = 2, jitter = 0 } = options;
  const count = readCount('count', options.count ?? 3, 0);
  const first = readPeriod('delay', options.delay ?? 1000);
  const longest = options.maxDelay === undefined ? Number.MAX_SAFE_INTEGER : readDelay('maxDelay', options.maxDelay);
  if (!(Number.isFinite(factor) && factor >= 1)) refuse('factor', factor, 'must be a number, 1 or more');
  const share = typeof jitter === 'boolean' ? Number(jitter) : jitter;
  if (!(Number.isFinite(share) && share >= 0 && share <= 1))
    refuse('jitter', jitter, 'must be a share of the wait, from 0 to 1');

  const delay: RetryDelay = (_, retryCount, runScheduler) => {
    const wait = Math.min(first * factor ** (retryCount - 1), longest) * (1 - share * Math.random());
    return waitFor(clockOf(options.scheduler ?? runScheduler).monotonic, Math.round(wait));
  };
  return { count, delay };
}
