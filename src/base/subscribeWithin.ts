import { Observable, type Observer, type Subscription } from 'rxjs';

/**
 * Subscribes for as long as `owner` is open. Adding the subscription afterwards would be too late for a synchronous
 * source, which has to see during `subscribe` that it is no longer wanted.
 */
export function subscribeWithin<T>(owner: Subscription, source: Observable<T>, observer: Observer<T>): void {
  new Observable<T>((subscriber) => {
    owner.add(subscriber);
    if (!subscriber.closed) source.subscribe(subscriber);
  }).subscribe(observer);
}
