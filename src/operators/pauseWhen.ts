import { type MonoTypeOperatorFunction, noop, Observable, type ObservableInput } from 'rxjs';
import type { SchedulerOptions } from '../clock/Clock.js';
import { subscribeWithin } from '../base/subscribeWithin.js';
import type { Tick } from '../sources/Tick.js';
import { checkOptions, readChoice } from '../base/checks.js';
import { MissedCount } from './MissedCount.js';
import { readNotifier } from './readNotifier.js';

/**
 * The options of `pauseWhen`.
 *
 * @example
 * pauseWhen(pageHidden(), { resume: 'latest' }); // catches up as soon as the page is shown
 */
export interface PauseWhenOptions extends SchedulerOptions {
  /** On resuming, `'next'` (default) waits for the next tick, and `'latest'` delivers the last one that was dropped. */
  resume?: 'next' | 'latest' | undefined;
}

/**
 * Drops ticks while the latest value of `paused$` is `true`. The next tick to pass counts them in `missed`.
 *
 *     ticks:             --a---b---c---d--
 *     paused$:           ----T-------F----
 *     output:            --a-----------d--
 *     resume 'latest':   --a---------c-d--
 */
export function pauseWhen<T extends Tick = Tick>(
  paused$: ObservableInput<boolean>,
  options: PauseWhenOptions = {},
): MonoTypeOperatorFunction<T> {
  checkOptions('pauseWhen', options, ['resume']);
  const keepsLatest = readChoice<'next' | 'latest'>('resume', options.resume, ['next', 'latest']) === 'latest';
  const states = readNotifier('paused$', paused$);

  return (ticks) =>
    new Observable((subscriber) => {
      const missed = new MissedCount();
      let paused = false;
      let held: T | undefined;

      const error = (reason: unknown): void => subscriber.error(reason);
      const release = (): void => {
        if (paused || !held) return;
        const tick = held;
        held = undefined;
        subscriber.next(missed.pass(tick));
      };

      subscribeWithin(subscriber, states, {
        next(state) {
          paused = state;
          release();
        },
        error,
        complete: noop,
      });
      subscribeWithin(subscriber, ticks, {
        next(tick) {
          if (held) missed.drop(held);
          if (paused && !keepsLatest) missed.drop(tick);
          else held = tick;
          release();
        },
        error,
        // Without waiting to resume: a pause must not hold up a shutdown.
        complete: () => subscriber.complete(),
      });
    });
}
