import { map, type MonoTypeOperatorFunction, type Observable, switchMap, takeUntil, throwError } from 'rxjs';
import type { SchedulerOptions } from '../clock/Clock.js';
import { timerFor, type DateOrDuration } from '../clock/timerFor.js';
import { checkOptions } from '../base/checks.js';

/**
 * The options of `deadline`.
 *
 * @example
 * deadline('30s', { cause: 'the import took too long' });
 */
export interface DeadlineOptions extends SchedulerOptions {
  /** This value becomes the `cause` of the `TimeoutError`. */
  cause?: unknown;
}

/**
 * Errors with a `TimeoutError` if the source has not completed in time. `when` is a `Date`, or a duration that counts from
 * the subscription.
 *
 *     source:       --a--b-----c--|
 *     deadline(8):  --a--b--#
 */
export function deadline<T>(when: DateOrDuration, options: DeadlineOptions = {}): MonoTypeOperatorFunction<T> {
  checkOptions('deadline', options, ['cause']);
  return takeUntil(expiry(when, options).pipe(switchMap((error) => throwError(() => error))));
}

/** Emits the error of a deadline when it passes. */
export function expiry(when: DateOrDuration, { cause, scheduler }: DeadlineOptions): Observable<DOMException> {
  return timerFor(when, scheduler, 'at once').pipe(
    map(() => Object.assign(new DOMException('The deadline passed', 'TimeoutError'), cause !== undefined && { cause })),
  );
}
