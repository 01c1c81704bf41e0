import { defer, Observable, type Unsubscribable } from 'rxjs';
import { Alarm } from './Alarm.js';
import type { Timeline } from './Clock.js';

class OneShot extends Alarm {
  constructor(
    timeline: Timeline,
    private readonly due: number,
    private readonly callback: () => void,
    unref?: boolean,
  ) {
    super(timeline, unref);
    this.set(due - timeline.now());
  }

  protected wake(now: number): void {
    if (now < this.due) return this.set(this.due - now);
    this.unsubscribe();
    this.callback();
  }
}

/**
 * Calls back once the timeline shows `due`: never early, never synchronously, however far away. With `unref`, the wait
 * keeps no Node process alive.
 */
export function callAt(timeline: Timeline, due: number, callback: () => void, unref?: boolean): Unsubscribable {
  return new OneShot(timeline, due, callback, unref);
}

/** `callAt` as an Observable that emits once and completes. */
export function waitUntil(timeline: Timeline, due: number, unref?: boolean): Observable<void> {
  return new Observable((subscriber) =>
    callAt(
      timeline,
      due,
      () => {
        subscriber.next();
        subscriber.complete();
      },
      unref,
    ),
  );
}

/** Emits once, `delay` after subscription. */
export function waitFor(timeline: Timeline, delay: number, unref?: boolean): Observable<void> {
  return defer(() => waitUntil(timeline, timeline.now() + delay, unref));
}
