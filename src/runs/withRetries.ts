import {
  defer,
  from,
  NEVER,
  type Observable,
  type ObservableInput,
  of,
  retry,
  type RetryConfig,
  type SchedulerLike,
  switchMap,
  take,
  throwIfEmpty,
} from 'rxjs';
import type { Clock } from '../clock/Clock.js';
import { waitFor } from '../clock/waitUntil.js';

/** `RetryConfig.delay`, which rxtick also tells the run's scheduler. */
export type RetryDelay = (error: unknown, retryCount: number, scheduler?: SchedulerLike) => ObservableInput<unknown>;

/** Retries that do not wait still let timers fire now and then, or the timeout never could. */
const MAX_RETRIES_WITHOUT_WAIT = 50;

/**
 * The values of `attempt`, which is called again after a failure as `config` says. `onRetry` is told of each failure that
 * may be retried. No retry starts once the monotonic clock is at `deadline`.
 */
export function withRetries<T>(
  attempt: () => Observable<T>,
  config: RetryConfig | undefined,
  clock: Clock,
  deadline: number,
  onRetry: (error: unknown) => void,
): Observable<T> {
  if (!config) return defer(attempt);

  const { delay } = config;
  let retriesWithoutWait = 0;
  const pause = (error: unknown, count: number): Observable<unknown> => {
    onRetry(error);
    const failedAt = clock.monotonic.now();
    const waited =
      typeof delay === 'function'
        ? (delay as RetryDelay)(error, count, clock.scheduler)
        : delay
          ? waitFor(clock.monotonic, delay)
          : of(0);
    return from(waited).pipe(
      take(1),
      // RxJS takes a delay that completes in silence as the end of trying, and as a success. The failure stands.
      throwIfEmpty(() => error),
      switchMap(() => {
        const now = clock.monotonic.now();
        if (now >= deadline) return NEVER;
        return now - failedAt < 1 && ++retriesWithoutWait % MAX_RETRIES_WITHOUT_WAIT === 0
          ? waitFor(clock.monotonic, 1)
          : of(0);
      }),
    );
  };
  return defer(attempt).pipe(retry({ ...config, delay: pause }));
}
