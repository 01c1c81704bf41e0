import { catchError, defaultIfEmpty, defer, isObservable, map, Observable, of, Subscription } from 'rxjs';
import { subscribeWithin } from '../../base/subscribeWithin.js';
import type { Clock } from '../../clock/Clock.js';
import { callAt } from '../../clock/waitUntil.js';
import type { Tick } from '../../sources/Tick.js';
import { abortReason, isPromiseLike, unsubscribeQuietly } from '../runOnce.js';
import { withRetries } from '../withRetries.js';
import type { PollSettings } from './PollOptions.js';
import { banOf } from './retryAfter.js';

/** How a run of `poll` ended. */
export type Answer<T> = { value: T } | { error: unknown; banMs?: number };

/**
 * One run of `poll`, with its retries and its timeout. It emits one answer. Unsubscribing before that aborts the work.
 *
 * It does not use an overlap policy, whose leases, queues and cleanup would make a page's bundle a third larger.
 */
export function request<T>(settings: PollSettings<T>, clock: Clock, tick: Tick): Observable<Answer<T>> {
  return new Observable((subscriber) => {
    const { work, timeout = Infinity, retry, retryAfter } = settings;
    const controller = new AbortController();
    const context = { signal: controller.signal, scheduler: clock.scheduler };
    const deadline = clock.monotonic.now() + timeout;
    const working = new Subscription();
    let latest: Answer<T>;
    let lastFailure: ErrorOptions | undefined;

    const end = (answer: Answer<T>, reasonToAbort?: unknown): void => {
      if (working.closed) return;
      unsubscribeQuietly(working);
      if (reasonToAbort) controller.abort(reasonToAbort);
      subscriber.next(answer);
      subscriber.complete();
    };
    const cancel = (error: unknown): void => end({ error }, error);

    const attempt = (): Observable<Answer<T>> =>
      defer(() => {
        const result = work(tick, context);
        return isObservable(result) || isPromiseLike(result) ? result : of(result);
      }).pipe(
        defaultIfEmpty(undefined),
        map((value) => ({ value: value as T })),
        // An error with a ban becomes the answer here, so that it is not retried.
        catchError((error: unknown) => {
          const banMs = banOf(error, clock.now(), retryAfter);
          if (banMs === undefined) throw error;
          return of({ error, banMs });
        }),
      );

    subscriber.add(() => working.closed || cancel(abortReason('cancelled')));
    if (deadline < Infinity)
      working.add(callAt(clock.monotonic, deadline, () => cancel(Object.assign(abortReason('timeout'), lastFailure))));
    subscribeWithin(
      working,
      withRetries(attempt, retry, clock, deadline, (cause) => (lastFailure = { cause })),
      { next: (answer) => (latest = answer), error: (error: unknown) => end({ error }), complete: () => end(latest) },
    );
  });
}
