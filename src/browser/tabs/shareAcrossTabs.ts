import { catchError, defer, EMPTY, type MonoTypeOperatorFunction, Observable, switchMap } from 'rxjs';
import { refuse } from '../../base/ScheduleError.js';
import { Member } from './Member.js';
import { pageFrozen } from './pageFrozen.js';

/** Starts the names of the locks and the channel. Pages with another format of messages elect a leader of their own. */
const PREFIX = 'rxtick:tabs:1:';

/**
 * Subscribes to the source in one tab only, a visible one if there is any, and emits its values in all tabs that use the
 * same `name`. A new tab gets the last value. Another tab takes over when that tab closes, hides or freezes. Where the
 * browser lacks the means, each tab subscribes for itself.
 *
 * Put it directly after `poll`. The tab that takes over then keeps the value, the wait, the backoff and any ban.
 *
 * @example
 * poll(loadOrders, '10s', { pauseWhen: pageHidden() }).pipe(shareAcrossTabs(`orders:${user.id}`));
 */
export function shareAcrossTabs<T>(name: string): MonoTypeOperatorFunction<T> {
  if (typeof name !== 'string' || !name) refuse('name', name, 'must be text that names the data, such as "orders"');

  return (source) =>
    defer(() => {
      // Node has locks and channels too, but the renders of one server must not share their users' data.
      if (typeof document === 'undefined' || typeof BroadcastChannel === 'undefined' || !navigator.locks) return source;
      return new Observable<T>((subscriber) => {
        const member = new Member(PREFIX + JSON.stringify(name), source, subscriber);
        return pageFrozen()
          .pipe(
            switchMap((frozen) => (frozen ? EMPTY : member.join())),
            // The browser refuses locks in a sandboxed frame, and where the user has blocked site data.
            catchError(() => source),
          )
          .subscribe(subscriber);
      });
    });
}
