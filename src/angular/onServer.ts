import * as ng from '@angular/core';
import {
  defaultIfEmpty,
  defer,
  finalize,
  type MonoTypeOperatorFunction,
  type OperatorFunction,
  pipe,
  take,
  takeUntil,
} from 'rxjs';
import { clockOf } from '../clock/clockOf.js';
import { waitFor } from '../clock/waitUntil.js';

/** Passes the first value, if it comes before the next turn of the event loop. The render does not wait for it. */
export function firstIfReady<T>(): MonoTypeOperatorFunction<T> {
  return pipe(take(1), takeUntil(defer(() => waitFor(clockOf().monotonic, 0))));
}

/**
 * Passes the first value, and holds the render for up to `wait` until it comes.
 *
 * `rxResource` holds the render too until its stream emits, and it fails if the stream completes without a value. So it
 * has to be given `undefined`. `toSignal` must not be, or it would lose its initial value. Only `toSignal` subscribes in an
 * injection context, which tells the two apart.
 */
export function firstWithin<T>(wait: number, tasks: ng.PendingTasks): OperatorFunction<T, T | undefined> {
  return (source) =>
    defer(() => {
      const first = source.pipe(take(1), takeUntil(waitFor(clockOf().monotonic, wait)));
      return (inInjectionContext() ? first : first.pipe(defaultIfEmpty(undefined))).pipe(finalize(tasks.add()));
    });
}

function inInjectionContext(): boolean {
  try {
    ng.assertInInjectionContext(inInjectionContext);
    return true;
  } catch {
    return false;
  }
}
