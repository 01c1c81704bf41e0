import { defer, distinctUntilChanged, fromEvent, map, merge, type Observable, of, startWith } from 'rxjs';

/**
 * Emits whether the browser is offline, at once and then at each change. Where there is no page, as in a server render,
 * it emits only `false`. A browser that is online may still be unable to reach your server.
 *
 * @example
 * poll(loadOrders, '10s', { pauseWhen: [pageHidden(), pageOffline()] });
 */
export function pageOffline(): Observable<boolean> {
  return defer(() =>
    typeof document === 'undefined'
      ? of(false)
      : merge(fromEvent(window, 'online'), fromEvent(window, 'offline')).pipe(
          startWith(undefined),
          map(() => navigator.onLine === false),
          distinctUntilChanged(),
        ),
  );
}
