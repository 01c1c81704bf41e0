// As a namespace, because an older Angular lacks some of these names, and importing one of them would fail.
import * as ng from '@angular/core';
import { type MonoTypeOperatorFunction, Observable, type OperatorFunction, takeUntil } from 'rxjs';
import { checkOptions } from '../base/checks.js';
import { checkVersion } from '../base/checkVersion.js';
import { subscribeWithin } from '../base/subscribeWithin.js';
import { readDelay } from '../time/parseDuration.js';
import type { DurationInput } from '../time/readDuration.js';
import { firstIfReady, firstWithin } from './onServer.js';

/**
 * The options of `inAngular`.
 *
 * @example
 * const options: InAngularOptions = { injector: inject(Injector), serverWait: '2s' };
 */
export interface InAngularOptions {
  /** Needed outside an injection context. */
  injector?: ng.Injector | undefined;
  /**
   * A server render waits this long at most for the first value. If none comes, `toSignal` keeps its initial value. A
   * subscriber outside an injection context, such as `rxResource`, gets `undefined`.
   */
  serverWait?: DurationInput | undefined;
}

/**
 * Fits a stream into an Angular app. Put it last in the pipe. It subscribes outside Angular's zone, so the app becomes
 * stable. Values arrive inside the zone and mark the view for checking. It completes on destroy.
 *
 * On the server it passes one value at most. The render waits for that value only if you set `serverWait`.
 *
 * @example
 * readonly orders = toSignal(poll(() => http.get('/orders'), '10s').pipe(inAngular({ serverWait: '2s' })));
 */
export function inAngular<T>(options?: InAngularOptions & { serverWait?: undefined }): MonoTypeOperatorFunction<T>;
export function inAngular<T>(options: InAngularOptions): OperatorFunction<T, T | undefined>;
export function inAngular<T>(options: InAngularOptions = {}): OperatorFunction<T, T | undefined> {
  checkVersion('rxtick/angular', '@angular/core', ng.VERSION.full, '16');
  checkOptions('inAngular', options, ['injector', 'serverWait']);
  const serverWait = options.serverWait === undefined ? undefined : readDelay('serverWait', options.serverWait);
  if (serverWait !== undefined) checkVersion("inAngular's serverWait", '@angular/core', ng.VERSION.full, '19');
  if (!options.injector) ng.assertInInjectionContext(inAngular);
  const injector = options.injector ?? ng.inject(ng.Injector);
  const zone = injector.get(ng.NgZone);
  const view = injector.get(ng.ChangeDetectorRef, null);
  const destroyed = destroyedOf(injector.get(ng.DestroyRef));
  // Not `isPlatformServer`: importing @angular/common fails in plain Node without the compiler.
  const onServer = injector.get<unknown>(ng.PLATFORM_ID, null) === 'server';
  const forServer: OperatorFunction<T, T | undefined> =
    serverWait === undefined ? firstIfReady() : firstWithin(serverWait, injector.get(ng.PendingTasks));

  return (source) =>
    new Observable<T | undefined>((subscriber) => {
      const deliver = (notify: () => void): void =>
        zone.run(() => {
          view?.markForCheck();
          notify();
        });
      zone.runOutsideAngular(() =>
        subscribeWithin(subscriber, onServer ? source.pipe(forServer) : source, {
          next: (value) => deliver(() => subscriber.next(value)),
          error: (error: unknown) => deliver(() => subscriber.error(error)),
          complete: () => deliver(() => subscriber.complete()),
        }),
      );
    }).pipe(takeUntil(destroyed));
}

/** Not `takeUntilDestroyed`, whose module an older Angular lacks. */
function destroyedOf(destroyRef: ng.DestroyRef): Observable<void> {
  return new Observable((subscriber) =>
    destroyRef.destroyed ? subscriber.next() : destroyRef.onDestroy(() => subscriber.next()),
  );
}
