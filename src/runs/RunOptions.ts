import type { Observable, ObservableInput, RetryConfig } from 'rxjs';
import type { SchedulerOptions } from '../clock/Clock.js';
import { readNotifier } from '../operators/readNotifier.js';
import { checkFunction, checkOptions, isRecord, readCount } from '../base/checks.js';
import { readDelay, readPeriod } from '../time/parseDuration.js';
import type { DurationInput } from '../time/readDuration.js';

/**
 * The options that every overlap policy takes.
 *
 * @example
 * timeoutExhaust(sync, { timeout: '2m', retry: backoff(), drain: '10s' });
 */
export interface RunOptions extends SchedulerOptions {
  /** Cancels a run this long after its start, over all its attempts. */
  timeout?: DurationInput | undefined;
  /** How many more attempts failed work gets, or RxJS's `RetryConfig`, such as `backoff` builds. */
  retry?: number | RetryConfig | undefined;
  /** Once the source has completed, cancels whatever still runs or waits after this long. */
  drain?: DurationInput | undefined;
  /** Like `takeUntil` before the operator, but subscribed to until the last run has ended. */
  until?: ObservableInput<unknown> | undefined;
}

export const RUN_OPTIONS = ['timeout', 'retry', 'drain', 'until'];

/** `RunOptions`, checked. No limit is Infinity. */
export interface RunSettings extends SchedulerOptions {
  timeout: number;
  retry: RetryConfig | undefined;
  drain: number;
  until: Observable<unknown> | undefined;
}

/** The second argument of an overlap policy, as options. */
export function toOptions<O extends RunOptions>(timeoutOrOptions: DurationInput | O = {}): Partial<O> {
  const isTimeout =
    !isRecord(timeoutOrOptions) ||
    Object.keys(timeoutOrOptions).some((key) => /^(year|month|week|day|hour|minute|(milli)?second)s$/.test(key));
  return (isTimeout ? { timeout: timeoutOrOptions } : timeoutOrOptions) as Partial<O>;
}

/** `extra` names the options that the caller reads itself. */
export function readRunSettings(subject: string, options: RunOptions, extra: string[] = []): RunSettings {
  checkOptions(subject, options, [...RUN_OPTIONS, ...extra]);
  const { timeout, retry, drain, until, scheduler } = options;
  return {
    timeout: timeout === undefined ? Infinity : readPeriod('timeout', timeout),
    retry: retry === undefined ? undefined : readRetry(isRecord(retry) ? retry : { count: retry as number }),
    drain: drain === undefined ? Infinity : readDelay('drain', drain),
    until: until === undefined ? undefined : readNotifier('until', until),
    scheduler,
  };
}

function readRetry(config: RetryConfig): RetryConfig {
  checkOptions('retry', config, ['count', 'delay', 'resetOnSuccess']);
  const { count = Infinity, delay } = config;
  readCount('retry', count, 0);
  if (typeof delay === 'number') readDelay('retry.delay', delay);
  else if (delay !== undefined) checkFunction('retry.delay, if not milliseconds,', delay);
  return config;
}
