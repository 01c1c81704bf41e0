import { Observable, type OperatorFunction, type Unsubscribable } from 'rxjs';
import type { Timeline } from './Clock.js';
import { Queue } from '../base/Queue.js';
import { subscribeWithin } from '../base/subscribeWithin.js';
import { callAt } from './waitUntil.js';

/**
 * Emits each value when it is due and all before it have gone, on one timer. `concatMap` would do, but it recurses
 * through the values that are due together, and a few thousand overflow the stack.
 */
export function releaseInOrder<T>(timeline: Timeline): OperatorFunction<{ value: T; due: number }, T> {
  return (source) =>
    new Observable((subscriber) => {
      const waiting = new Queue<{ value: T; due: number }>();
      let timer: Unsubscribable | undefined;
      let busy = false;
      let completed = false;

      const release = (): void => {
        busy = true;
        while (waiting.size > 0 && !subscriber.closed) {
          const { due } = waiting.peek();
          if (due > timeline.now()) {
            timer = callAt(timeline, due, release);
            return;
          }
          subscriber.next(waiting.shift().value);
        }
        busy = false;
        if (completed) subscriber.complete();
      };

      subscriber.add(() => timer?.unsubscribe());
      subscribeWithin(subscriber, source, {
        next: (item) => {
          waiting.push(item);
          if (!busy) release();
        },
        error: (error: unknown) => subscriber.error(error),
        complete: () => {
          completed = true;
          if (!busy) release();
        },
      });
    });
}
