import { merge, take } from 'rxjs';
import { aborted } from '../clock/aborted.js';
import type { DateOrDuration } from '../clock/timerFor.js';
import { checkOptions } from '../base/checks.js';
import { type DeadlineOptions, expiry } from './deadline.js';

export interface DeadlineSignalOptions extends DeadlineOptions {
  /** Also aborts when this does, with its reason. */
  signal?: AbortSignal | undefined;
}

/**
 * A signal that aborts with a `TimeoutError` at a `Date` or after a duration; already aborted if that has passed.
 * `cancel` calls the deadline off and frees its timer, leaving the signal as it is.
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
