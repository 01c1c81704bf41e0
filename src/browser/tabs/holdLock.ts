import { Observable } from 'rxjs';

/**
 * Holds a Web Lock while subscribed. It emits `true` once it has the lock, and `false` if another tab steals it.
 *
 *     output:  ----T--------(F|)
 */
export function holdLock(name: string, how: 'queue' | 'steal'): Observable<boolean> {
  return new Observable((subscriber) => {
    const controller = new AbortController();
    const unsubscribed = new Promise<void>((resolve) => subscriber.add(resolve));
    navigator.locks
      .request(name, how === 'steal' ? { steal: true } : { signal: controller.signal }, () => {
        subscriber.next(true);
        return unsubscribed;
      })
      .catch((error: Error) => {
        if (error.name !== 'AbortError') return subscriber.error(error);
        subscriber.next(false);
        subscriber.complete();
      });
    return () => controller.abort();
  });
}
