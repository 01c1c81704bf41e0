import { type MonoTypeOperatorFunction, takeUntil } from 'rxjs';
import { aborted } from '../clock/aborted.js';

/**
 * Completes when the signal aborts. If the signal has already aborted, the source is never subscribed to.
 *
 *     source:  --a--b--c--
 *     abort:   -------x
 *     output:  --a--b-|
 */
export function takeUntilAborted<T>(signal: AbortSignal | undefined): MonoTypeOperatorFunction<T> {
  return takeUntil(aborted(signal));
}
