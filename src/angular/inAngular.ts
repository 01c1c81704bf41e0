import {
  assertInInjectionContext,
  ChangeDetectorRef,
  DestroyRef,
  inject,
  Injector,
  NgZone,
  PLATFORM_ID,
} from '@angular/core';
import { takeUntilDestroyed } from '@angular/core/rxjs-interop';
import { type MonoTypeOperatorFunction, Observable, take, takeUntil } from 'rxjs';
import { timerFor } from '../clock/timerFor.js';
import { subscribeWithin } from '../base/subscribeWithin.js';
import { checkOptions } from '../base/checks.js';

export interface InAngularOptions {
  /** Needed outside an injection context. */
  injector?: Injector | undefined;
}

/**
 * Goes last in a pipe. It subscribes outside Angular's zone, so the app becomes stable. Values arrive inside the
 * zone and mark the view for checking. It completes on destroy. On the server it passes one value at most, and only if
 * that is ready at once, so it never holds up the render.
 *
 * @example
 * readonly run = toSignal(wallClockTick('10s').pipe(timeoutSwitch(poll), inAngular()));
 */
export function inAngular<T>(options: InAngularOptions = {}): MonoTypeOperatorFunction<T> {
  checkOptions('inAngular', options, ['injector']);
  if (!options.injector) assertInInjectionContext(inAngular);
  const injector = options.injector ?? inject(Injector);
  const zone = injector.get(NgZone);
  const view = injector.get(ChangeDetectorRef, null);
  const destroyRef = injector.get(DestroyRef);
  // Not `isPlatformServer`: importing @angular/common fails in plain Node without the compiler.
  const onServer = injector.get<unknown>(PLATFORM_ID, null) === 'server';

  return (source) =>
    new Observable<T>((subscriber) => {
      const values = onServer ? source.pipe(take(1), takeUntil(timerFor(0, undefined, 'next turn'))) : source;
      const deliver = (notify: () => void): void =>
        zone.run(() => {
          view?.markForCheck();
          notify();
        });
      zone.runOutsideAngular(() =>
        subscribeWithin(subscriber, values, {
          next: (value) => deliver(() => subscriber.next(value)),
          error: (error: unknown) => deliver(() => subscriber.error(error)),
          complete: () => deliver(() => subscriber.complete()),
        }),
      );
    }).pipe(takeUntilDestroyed(destroyRef));
}
