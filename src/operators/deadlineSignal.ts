import { merge, take } from 'rxjs';
import { aborted } from '../clock/aborted.js';
import type { DateOrDuration } from '../clock/timerFor.js';
import { checkOptions } from '../base/checks.js';
import { type DeadlineOptions, expiry } from './deadline.js';

/**
 * The options of `deadlineSignal`.
 *
 * @example
 * deadlineSignal('5s', { signal: request.signal }); // aborts after five seconds, or with the request
 */
export interface DeadlineSignalOptions extends DeadlineOptions {
  /** If this signal aborts first, the new signal aborts too, with the same reason. */
  signal?: AbortSignal | undefined;
}

/**
 * Makes a signal that aborts with a `TimeoutError` at a `Date`, or after a duration. If that time has passed, the signal
 * is already aborted. `cancel` removes the deadline and its timer, and leaves the signal as it is.
 *
 * @example
 * const { signal, cancel } = deadlineSignal('5s');
 * await download({ signal }).finally(cancel);
 */
export function deadlineSignal(
  when: DateOrDuration,
  options: DeadlineSignalOptions = {},
): { signal: AbortSignal; cancel: () => void } {
  checkOptions('deadlineSignal', options, ['signal', 'cause', 'fence']); // a whole `WorkContext` is welcome
  const controller = new AbortController();
  const subscription = merge(aborted(options.signal), expiry(when, options))
    .pipe(take(1))
    .subscribe((reason) => controller.abort(reason));
  return { signal: controller.signal, cancel: () => subscription.unsubscribe() };
}
