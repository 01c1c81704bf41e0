import { EMPTY, Observable, race, switchMap } from 'rxjs';
import { subscribeWithin } from '../../base/subscribeWithin.js';
import type { Clock } from '../../clock/Clock.js';
import { clockOf } from '../../clock/clockOf.js';
import { waitFor } from '../../clock/waitUntil.js';
import type { Tick } from '../../sources/Tick.js';
import type { Progress, Rest } from './handover.js';
import { Loop } from './Loop.js';
import type { PollSettings } from './PollOptions.js';
import type { PollState } from './PollState.js';
import { type Answer, request } from './request.js';

/** The states of a poll, each with its rest. It goes on from `last`, if another tab got that far. */
export function pollProgress<T>(
  settings: PollSettings<T>,
  last?: Progress<PollState<T>>,
  onStart?: () => void,
): Observable<Progress<PollState<T>>> {
  return new Observable((subscriber) => {
    const clock = clockOf(settings.scheduler);
    const loop = new Loop(clock, settings.controls);
    const error = (reason: unknown): void => subscriber.error(reason);
    let state = last?.value;

    const start = (tick: Tick): Observable<Answer<T>> => {
      onStart?.();
      if (state) subscriber.next({ value: { ...state, running: true, nextAt: undefined } });
      return subscriber.closed ? EMPTY : request(settings, clock, tick);
    };

    const takeRest = ({ from, ms, banMs }: Rest, now: number): void => {
      const passed = Math.max(now - from, 0);
      const after = (length: number): Observable<void> => waitOnEitherClock(clock, length - passed, settings.unref);
      if (ms > passed) loop.rest(after(ms), banMs > passed ? after(banMs) : undefined);
    };

    const end = (answer: Answer<T>): void => {
      const from = clock.now();
      state = stateAfter(answer, state, from);
      let wait: number | undefined;
      try {
        wait = settings.waitAfter(state);
      } catch (reason) {
        return error(reason);
      }
      if (wait === undefined) {
        subscriber.next({ value: state, done: true });
        return subscriber.complete();
      }
      const { banMs = 0 } = answer as { banMs?: number };
      const rest = { from, ms: Math.max(wait, banMs), banMs };
      takeRest(rest, from);
      subscriber.next({ value: { ...state, nextAt: loop.closed ? undefined : from + rest.ms }, rest });
    };

    if (last?.rest) takeRest(last.rest, clock.now());
    // The run in the other tab was cut off, and here a pause may hold the next one back.
    else if (state?.running) subscriber.next({ value: { ...state, running: false, nextAt: clock.now() } });

    subscribeWithin(subscriber, loop.ticks.pipe(switchMap(start)), {
      next: (answer) => loop.holdTicks(() => end(answer)),
      error,
      complete: () => subscriber.complete(),
    });
  });
}

function stateAfter<T>(answer: Answer<T>, before: PollState<T> | undefined, now: number): PollState<T> {
  const idle = { running: false, nextAt: undefined };
  if ('value' in answer) return { value: answer.value, error: undefined, failures: 0, updatedAt: now, ...idle };
  const { value, updatedAt, failures = 0 } = before ?? {};
  return { value, error: answer.error, failures: failures + 1, updatedAt, ...idle };
}

/** The monotonic clock alone stands still while the machine sleeps, and the wall clock alone can be set back. */
function waitOnEitherClock(clock: Clock, ms: number, unref: boolean): Observable<void> {
  return race(waitFor(clock, ms, unref), waitFor(clock.monotonic, ms, unref));
}
