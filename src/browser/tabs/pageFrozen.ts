import { distinctUntilChanged, fromEvent, map, merge, type Observable, startWith } from 'rxjs';

/** Whether the page is about to stop running: because it is frozen, kept for the Back button, or closed. */
export function pageFrozen(): Observable<boolean> {
  return merge(
    merge(fromEvent(document, 'freeze'), fromEvent(window, 'pagehide')).pipe(map(() => true)),
    merge(fromEvent(document, 'resume'), fromEvent(window, 'pageshow')).pipe(map(() => false)),
  ).pipe(startWith(false), distinctUntilChanged());
}
