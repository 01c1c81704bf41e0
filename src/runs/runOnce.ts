import { from, isObservable, Observable, of, race, type Subscriber, Subscription } from 'rxjs';
import { subscribeWithin } from '../base/subscribeWithin.js';
import { callAt, waitFor } from '../clock/waitUntil.js';
import type { Permit } from './permits.js';
import { withRetries } from './withRetries.js';
import type { Outcome, Run } from './Run.js';
import type { Runner } from './Runner.js';

/** A run, from the moment that a policy chooses its tick until it gives up its place. */
export interface ActiveRun {
  /** Ends the run, unless it has ended. Its `Run` is emitted before this returns. */
  cancel(outcome: Outcome<never>): void;
  /** Ends the run as a `timeout` if its time is up, though its timer has yet to fire. Says whether its time is up. */
  timeOutIfOverdue(): boolean;
  /** It is closed when the work has cleaned up. Closing it earlier stops the wait for that. */
  readonly place: Subscription;
}

/**
 * The whole life of one run. It emits one `Run`, and completes when the next run can have its place.
 *
 *     wait     start  attempt   attempt   time out,  clean up
 *     for the  |      x         |         cancel     |
 *     permit...=======...retry..==========|~~~~~~~~~~
 *     output:  ---------------------------R----------|
 *
 * Most runs have no `permit`, and start at once. A lease is taken before this is subscribed to, and comes in as the permit.
 * The run's place is its claim to be the one that is running, which it keeps while cancelled work cleans up.
 */
export function runOnce<T, I>(runner: Runner<T, I>, tick: I, permit?: Observable<Permit>): Observable<Run<T, I>> {
  return new Observable((subscriber: Subscriber<Run<T, I>>) => {
    const { clock, serializer, settings } = runner;
    const { monotonic } = clock;
    /** The work and its timeout. It is closed when the run has ended. */
    const working = new Subscription();
    const place = new Subscription();
    let started: { at: number; since: number; controller: AbortController } | undefined;
    let deadline = Infinity;
    let lastFailure: { error: unknown } | undefined;
    let promise: PromiseLike<unknown> | undefined;

    runner.enter({ cancel: end, timeOutIfOverdue, place });
    subscriber.add(() => end({ status: 'cancelled' }));

    if (runner.isCutOff) endSoon({ status: 'cancelled' });
    else if (!permit) start({});
    else {
      subscribeWithin(place, permit, {
        next: (granted) => serializer.now(() => start(granted)),
        error: (error: unknown) => endSoon({ status: 'failed', error }),
        complete() {},
      });
    }
    place.add(() => subscriber.complete());

    function start(granted: Permit): void {
      if (working.closed) return;
      if (!granted) return endSoon({ status: 'skipped' });
      started = { at: clock.now(), since: monotonic.now(), controller: new AbortController() };
      if (settings.timeout) {
        deadline = started.since + settings.timeout;
        working.add(callAt(monotonic, deadline, () => serializer.soon(timeOut)));
      }

      const context = { signal: started.controller.signal, scheduler: clock.scheduler, ...granted };
      let value: T | undefined;
      const attempt = (): Observable<T> => {
        value = promise = undefined;
        const result = runner.work(tick, context);
        if (isObservable(result)) return result;
        if (!isPromiseLike(result)) return of(result);
        // Some thenables, such as query builders, do their work again each time that they are awaited.
        return from(settings.cleanup ? (promise = Promise.resolve(result)) : result);
      };
      const attempts = withRetries(attempt, settings.retry, clock, deadline, (error) => (lastFailure = { error }));
      subscribeWithin(working, attempts, {
        next: (latest) => (value = latest),
        error: (error: unknown) => endSoon({ status: 'failed', error }),
        complete: () => endSoon({ status: 'ok', value: value as T }),
      });
    }

    /** For an end that the work causes, perhaps in the middle of another event. */
    function endSoon(outcome: Outcome<T>): void {
      serializer.soon(() => end(outcome));
    }

    function timeOut(): void {
      end({ status: 'timeout', ...lastFailure });
    }

    /** Every run ends here, once, and this is where its `Run` is made. */
    function end(outcome: Outcome<T>): void {
      if (working.closed) return;
      const durationMs = started ? monotonic.now() - started.since : 0;
      const isCancelled = outcome.status !== 'ok' && outcome.status !== 'failed';
      unsubscribeQuietly(working);
      if (isCancelled) started?.controller.abort(abortReason(outcome.status));
      if (!subscriber.closed) subscriber.next({ tick, startedAt: started?.at ?? clock.now(), durationMs, ...outcome });
      if (isCancelled && promise && !subscriber.closed) cleanUp(promise);
      else place.unsubscribe();
    }

    function cleanUp(work: PromiseLike<unknown>): void {
      const leave = (): void => serializer.soon(() => place.unsubscribe());
      place.add(race(work, waitFor(monotonic, settings.cleanup)).subscribe({ error: leave, complete: leave }));
    }

    function timeOutIfOverdue(): boolean {
      const isOverdue = monotonic.now() >= deadline;
      if (isOverdue) timeOut();
      return isOverdue;
    }
  });
}

export function isPromiseLike<T>(value: PromiseLike<T> | T): value is PromiseLike<T> {
  return typeof (value as PromiseLike<T> | undefined)?.then === 'function';
}

export function unsubscribeQuietly(subscription: Subscription): void {
  try {
    subscription.unsubscribe();
  } catch {
    // What cancelled work does is ignored, and that includes a teardown that throws.
  }
}

export function abortReason(status: string): DOMException {
  return status === 'timeout'
    ? new DOMException('The run timed out', 'TimeoutError')
    : new DOMException(`The run was ${status}`, 'AbortError');
}
