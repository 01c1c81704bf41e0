import type { Observable, ObservableInput, RetryConfig } from 'rxjs';
import { checkFunction, checkOptions, isRecord, readCount } from '../base/checks.js';
import { refuse } from '../base/ScheduleError.js';
import type { SchedulerOptions } from '../clock/Clock.js';
import { readNotifier } from '../operators/readNotifier.js';
import { readDelay, readPeriod } from '../time/parseDuration.js';
import type { DurationInput } from '../time/readDuration.js';
import { type Lease, type LeasePolicies, SUPERVISOR, type Supervisor } from './permits.js';

/**
 * The options of the overlap policies.
 *
 * @example
 * timeoutExhaust(sync, { timeout: '2m', retry: backoff(), drain: '10s', cleanup: '5s' });
 */
export interface RunOptions extends SchedulerOptions {
  /** Cancels a run this long after its start. The time covers all its attempts. */
  timeout?: DurationInput | undefined;
  /** How many more attempts failed work gets. It can also be RxJS's `RetryConfig`, such as `backoff` builds. */
  retry?: number | RetryConfig | undefined;
  /** Once the source has completed, whatever still runs or waits after this long is cancelled. */
  drain?: DurationInput | undefined;
  /**
   * After promise work is cancelled, the next run and the end of the stream wait this long at most for it to settle, so
   * that its `finally` can finish. Default: 0.
   */
  cleanup?: DurationInput | undefined;
  /** When it emits, no more ticks are taken. Unlike `takeUntil`, it stays subscribed until the last run has ended. */
  until?: ObservableInput<unknown> | undefined;
  /** Makes all replicas behave like one process. Only the policies that run one tick at a time take it. */
  lease?: Lease | undefined;
}

/** The options that every policy takes. */
export const RUN_OPTIONS = ['timeout', 'retry', 'drain', 'cleanup', 'until'];

/** `RunOptions`, checked. */
export interface RunSettings extends SchedulerOptions {
  timeout: number | undefined;
  retry: RetryConfig | undefined;
  drain: number | undefined;
  cleanup: number;
  until: Observable<unknown> | undefined;
  lease: LeasePolicies | undefined;
  supervisor: Supervisor | undefined;
}

/** The second argument of an overlap policy, as options. */
export function toOptions<O extends RunOptions>(timeoutOrOptions: DurationInput | O = {}): Partial<O> {
  const isTimeout =
    !isRecord(timeoutOrOptions) ||
    Object.keys(timeoutOrOptions).some((key) => /^(year|month|week|day|hour|minute|(milli)?second)s$/.test(key));
  return (isTimeout ? { timeout: timeoutOrOptions } : timeoutOrOptions) as Partial<O>;
}

/** `extra` names the options that the caller takes beside `RUN_OPTIONS`. */
export function readRunSettings(subject: string, options: RunOptions, ...extra: string[]): RunSettings {
  checkOptions(subject, options, [...RUN_OPTIONS, ...extra]);
  const { timeout, retry, drain, cleanup, until, scheduler } = options;
  const lease = options.lease as LeasePolicies | undefined;
  if (lease !== undefined && !lease?.policy) refuse('lease', lease, 'must come from lease(store, key)');
  return {
    timeout: timeout === undefined ? timeout : readPeriod('timeout', timeout),
    retry: retry === undefined ? retry : readRetry(isRecord(retry) ? retry : { count: retry as number }),
    drain: drain === undefined ? drain : readDelay('drain', drain),
    cleanup: cleanup === undefined ? 0 : readDelay('cleanup', cleanup),
    until: until === undefined ? until : readNotifier('until', until),
    lease,
    supervisor: (options as { [SUPERVISOR]?: Supervisor })[SUPERVISOR],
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
