import { Observable, type OperatorFunction, ReplaySubject, Subject, type Subscription, take, takeUntil } from 'rxjs';
import { clockOf } from '../clock/clockOf.js';
import { subscribeWithin } from '../base/subscribeWithin.js';
import { waitFor } from '../clock/waitUntil.js';
import { checkFunction } from '../base/checks.js';
import type { Run, Work } from './Run.js';
import { Runner } from './Runner.js';
import type { RunSettings } from './RunOptions.js';

/** Decides, with one of RxJS's flattening operators, which ticks the runner gets and when. */
export type Policy<T, I> = (runner: Runner<T, I>) => OperatorFunction<I, never>;

/** All that the overlap policies share: feeding ticks in one at a time, and ending the stream. */
export function overlap<T, I>(
  work: Work<T, I>,
  settings: RunSettings,
  policy: Policy<T, I>,
): OperatorFunction<I, Run<T, I>> {
  checkFunction('work', work);

  return (source) =>
    new Observable((output) => {
      const clock = clockOf(settings.scheduler);
      const runner = new Runner(work, settings, clock, output);
      const { turns } = runner;
      const ticks = new Subject<I>();
      const stop = (finish: () => void): void =>
        turns.take(() => {
          runner.stop();
          finish();
        });

      ticks.pipe(policy(runner)).subscribe(output);
      const { until } = settings;
      subscribeWithin(output, until ? source.pipe(takeUntil(heldBy(output, until))) : source, {
        next: (tick) =>
          turns.take(() => {
            runner.expire();
            // In a turn of its own, after the ends of any runs that the expiry started and that finished at once.
            turns.take(() => ticks.next(tick), true);
          }),
        error: (error: unknown) => stop(() => output.error(error)),
        complete: () =>
          turns.take(() => {
            ticks.complete();
            if (settings.drain === Infinity || output.closed) return;
            output.add(waitFor(clock.monotonic, settings.drain).subscribe(() => stop(() => output.complete())));
          }),
      });
    });
}

/** `takeUntil` alone lets go when the source ends, and `shutdownSignal` protects a run only while it is listened to. */
function heldBy(owner: Subscription, notifier: Observable<unknown>): Observable<unknown> {
  const held = new ReplaySubject<unknown>(1);
  owner.add(notifier.pipe(take(1)).subscribe(held));
  return held;
}
