import { defer, distinctUntilChanged, fromEvent, map, type Observable, of, startWith } from 'rxjs';

/**
 * Emits whether the page is hidden, at once and then at each change. Where there is no page, as in a server render, it
 * emits only `false`.
 *
 * @example
 * poll(loadOrders, '10s', { pauseWhen: pageHidden() });
 */
export function pageHidden(): Observable<boolean> {
  return defer(() =>
    typeof document === 'undefined'
      ? of(false)
      : fromEvent(document, 'visibilitychange').pipe(
          startWith(undefined),
          map(() => document.visibilityState === 'hidden'),
          distinctUntilChanged(),
        ),
  );
}
