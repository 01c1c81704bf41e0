import { EMPTY, Observable, of, race, type RetryConfig, throwError } from 'rxjs';
import { isRecord } from '../../base/checks.js';
import { subscribeWithin } from '../../base/subscribeWithin.js';
import type { Clock } from '../../clock/Clock.js';
import { clockOf } from '../../clock/clockOf.js';
import { waitFor } from '../../clock/waitUntil.js';
import type { Tick } from '../../sources/Tick.js';
import type { Run, Work } from '../Run.js';
import type { RunOptions } from '../RunOptions.js';
import { timeoutSwitch } from '../timeoutSwitch.js';
import type { Progress, Rest } from './handover.js';
import { Loop } from './Loop.js';
import type { PollSettings } from './PollOptions.js';
import type { PollState } from './PollState.js';
import { banOf } from './retryAfter.js';

/** The states of a poll, each with its rest. It goes on from `last`, if another tab got that far. */
export function pollProgress<T>(
  work: Work<T>,
  settings: PollSettings<T>,
  last: Progress<PollState<T>> | undefined,
): Observable<Progress<PollState<T>>> {
  return new Observable((subscriber) => {
    const { runOptions } = settings;
    const clock = clockOf(runOptions.scheduler);
    const loop = new Loop(clock, settings.pauses, settings.refreshes);
    const banAfter = (error: unknown): number | undefined => banOf(error, clock.now(), settings.retryAfter);
    let state = last?.value;
    let current: Tick | undefined;

    const attempt: Work<T> = (tick, context) => {
      if (tick !== current) {
        if (!loop.admit()) return EMPTY;
        current = tick;
        if (state) subscriber.next({ value: { ...state, running: true, nextAt: undefined } });
      }
      return subscriber.closed ? EMPTY : work(tick, context);
    };

    const takeRest = ({ from, ms, banMs }: Rest, now: number): void => {
      const passed = Math.max(now - from, 0);
      const after = (length: number): Observable<void> => waitOnEitherClock(clock, length - passed, settings.unref);
      if (ms > passed) loop.rest(after(ms), banMs > passed ? after(banMs) : undefined);
    };

    const end = (run: Run<T>): void => {
      if (run.tick !== current || run.status === 'superseded' || run.status === 'cancelled') return;
      const from = clock.now();
      state = stateAfter(run, state, from);
      const wait = settings.waitAfter(state);
      if (wait === undefined) {
        subscriber.next({ value: state, done: true });
        return subscriber.complete();
      }
      const banMs = (run.status === 'failed' && banAfter(run.error)) || 0;
      const rest = { from, ms: Math.max(wait, banMs), banMs };
      // The rest begins first, so that a subscriber who asks for a refresh meets the ban.
      takeRest(rest, from);
      subscriber.next({ value: { ...state, nextAt: loop.closed ? undefined : from + rest.ms }, rest });
    };

    if (last?.rest) takeRest(last.rest, clock.now());
    else if (state?.running) subscriber.next({ value: { ...state, running: false, nextAt: clock.now() } });

    const retry = unlessBanned(runOptions.retry, clock, banAfter);
    const error = (reason: unknown): void => subscriber.error(reason);
    subscribeWithin(subscriber, loop.ticks.pipe(timeoutSwitch(attempt, { ...runOptions, retry })), {
      next(run) {
        try {
          end(run);
        } catch (reason) {
          error(reason);
        }
      },
      error,
      complete: () => subscriber.complete(),
    });
  });
}

function stateAfter<T>(run: Run<T>, before: PollState<T> | undefined, now: number): PollState<T> {
  const idle = { running: false, nextAt: undefined };
  if (run.status === 'ok') return { value: run.value, error: undefined, failures: 0, updatedAt: now, ...idle };
  const error = run.status === 'failed' ? run.error : timeoutError(run);
  return { value: before?.value, error, failures: (before?.failures ?? 0) + 1, updatedAt: before?.updatedAt, ...idle };
}

function timeoutError(run: object): DOMException {
  return Object.assign(new DOMException('The run timed out', 'TimeoutError'), 'error' in run && { cause: run.error });
}

/** The monotonic clock alone stands still while the machine sleeps, and the wall clock alone can be set back. */
function waitOnEitherClock(clock: Clock, ms: number, unref: boolean): Observable<void> {
  return race(waitFor(clock, ms, unref), waitFor(clock.monotonic, ms, unref));
}

/** The `retry` option, changed so that an error with a ban is not retried. */
function unlessBanned(
  retry: RunOptions['retry'],
  clock: Clock,
  banAfter: (error: unknown) => number | undefined,
): RetryConfig {
  const { delay, ...config }: RetryConfig = isRecord(retry) ? retry : { count: (retry as number | undefined) ?? 0 };
  return {
    ...config,
    delay(...args) {
      const error: unknown = args[0];
      if (banAfter(error) !== undefined) return throwError(() => error);
      return typeof delay === 'function' ? delay(...args) : delay ? waitFor(clock.monotonic, delay) : of(0);
    },
  };
}
