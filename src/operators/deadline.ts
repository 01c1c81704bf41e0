import { map, type MonoTypeOperatorFunction, type Observable, switchMap, takeUntil, throwError } from 'rxjs';
import type { SchedulerOptions } from '../clock/Clock.js';
import { timerFor, type DateOrDuration } from '../clock/timerFor.js';
import { checkOptions } from '../base/checks.js';

export interface DeadlineOptions extends SchedulerOptions {
  /** Becomes the `cause` of the `TimeoutError`. */
  cause?: unknown;
}

/**
 * Errors with a `TimeoutError` unless the source has completed by a `Date`, or within a duration from subscription.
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
