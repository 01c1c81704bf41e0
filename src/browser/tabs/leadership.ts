import {
  BehaviorSubject,
  connect,
  distinctUntilChanged,
  type Observable,
  of,
  repeat,
  startWith,
  Subject,
  switchMap,
  take,
  takeUntil,
  takeWhile,
  tap,
} from 'rxjs';
import { pageHidden } from '../pageHidden.js';
import { holdLock } from './holdLock.js';

/**
 * Whether this tab leads, at once and then at each change. The leader is the tab that holds the lock `name`.
 *
 * Visible tabs queue for a second lock, the front lock, and its holder steals the lead. Stealing needs no answer, so it
 * also works on a tab that was frozen without warning. A leader that is hidden keeps the lead until a visible tab wants it.
 */
export function leadership(name: string): Observable<boolean> {
  const front = holdLock(`${name}:front`, 'queue');
  const stealLead = holdLock(name, 'steal');
  // The front lock is free only if no tab is visible. Otherwise that tab is about to steal the lead, so this one waits.
  const inheritLead = holdLock(name, 'queue').pipe(switchMap((held) => (held ? front.pipe(take(1)) : of(false))));

  const oneTerm = (inFront: Observable<boolean>): Observable<boolean> => {
    const elected = new Subject<unknown>();
    return inFront.pipe(
      distinctUntilChanged(),
      takeUntil(elected),
      switchMap((isInFront) => (isInFront ? stealLead : inheritLead)),
      tap(() => elected.next(true)),
      takeWhile((leads) => leads, true),
    );
  };

  return pageHidden().pipe(
    switchMap((hidden) => (hidden ? of(false) : front)),
    connect((inFront) => oneTerm(inFront).pipe(repeat()), { connector: () => new BehaviorSubject(false) }),
    startWith(false),
    distinctUntilChanged(),
  );
}
