import {
  catchError,
  defer,
  EMPTY,
  type MonoTypeOperatorFunction,
  Observable,
  of,
  repeat,
  retry,
  type Subscription,
  switchMap,
  tap,
} from 'rxjs';
import { checkOptions } from '../base/checks.js';
import { refuse } from '../base/ScheduleError.js';
import { subscribeWithin } from '../base/subscribeWithin.js';
import { clockOf } from '../clock/clockOf.js';
import type { Run } from '../runs/Run.js';
import { extraCauseOf, hasScheduledAt, type Tick } from '../sources/Tick.js';
import { askInOrder } from './askInOrder.js';
import { MarkClient } from './MarkClient.js';
import { readStoreSettings, STORE_OPTIONS, type StoreOptions } from './StoreOptions.js';
import { checkStore, type TickStore } from './TickStore.js';

const FINISHED = ['ok', 'failed', 'timeout'];

/**
 * Raises the mark when a run ends `ok`, `failed` or `timeout`. Put it after the policy. With `resumeTick`, a crash in the
 * middle of a run then repeats that tick, so each tick runs at least once. It is for one process; replicas need `lease`.
 *
 * Each run is passed on when the store has answered, or has failed to. A write that fails is tried again until it succeeds,
 * and one last time when the runs complete.
 *
 * @example
 * resumeTick(store, 'report', '@daily').pipe(timeoutConcat(report), checkpoint(store, 'report'));
 */
export function checkpoint<R extends Run<unknown, Tick>>(
  store: TickStore,
  key: string,
  options: StoreOptions = {},
): MonoTypeOperatorFunction<R> {
  checkStore(store, key);
  checkOptions('checkpoint', options, STORE_OPTIONS);
  const settings = readStoreSettings(key, options);
  const { onError } = settings;

  return (runs) =>
    new Observable((output) => {
      const clock = clockOf(settings.scheduler);
      const mark = new MarkClient(store, settings, clock);
      const error = (reason: unknown): void => output.error(reason);
      let finished = -Infinity;
      let saved = -Infinity;
      let retrying: Subscription | undefined;

      const save = (scheduledAt: number): Observable<boolean> =>
        mark.raise(scheduledAt).pipe(
          tap(() => {
            saved = Math.max(saved, scheduledAt);
          }),
        );
      const saveLatest = defer(() => (saved < finished ? save(finished) : EMPTY));
      // The waits keep no process alive: the source does that for as long as it should.
      const saveLater = defer(() => mark.waitToRetry(1, true)).pipe(
        switchMap(() =>
          saveLatest.pipe(
            retry({ delay: (reason, count) => (onError(reason), mark.waitToRetry(count + 1, true)) }),
            repeat({ delay: () => (saved < finished ? of(0) : EMPTY) }),
          ),
        ),
      );

      const asked = runs.pipe(
        tap<R>(checkRun),
        askInOrder((run: R) => (movesMark(run) ? save(run.tick.scheduledAt) : undefined), settings, clock.monotonic),
      );
      subscribeWithin(output, asked, {
        next: ({ value: run }) => {
          if (movesMark(run)) finished = Math.max(finished, run.tick.scheduledAt);
          if (saved >= finished) retrying?.unsubscribe();
          else if (retrying?.closed ?? true) output.add((retrying = saveLater.subscribe({ error })));
          output.next(run);
        },
        error,
        complete: () => {
          retrying?.unsubscribe();
          const lastTry = saveLatest.pipe(catchError((reason) => (onError(reason), EMPTY)));
          output.add(lastTry.subscribe({ error, complete: () => output.complete() }));
        },
      });
    });
}

function movesMark({ status, tick }: Run<unknown, Tick>): boolean {
  return FINISHED.includes(status) && !extraCauseOf(tick);
}

function checkRun(run: Run<unknown, Tick>): void {
  if (!run?.status || !hasScheduledAt(run.tick))
    refuse(
      'checkpoint input',
      run,
      'is not the run of a tick; put checkpoint straight after timeoutConcat or its like',
    );
}
