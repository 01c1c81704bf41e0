import {
  catchError,
  defer,
  EMPTY,
  type MonoTypeOperatorFunction,
  Observable,
  of,
  repeat,
  retry,
  type Subscriber,
  type Subscription,
  switchMap,
  tap,
} from 'rxjs';
import { checkOptions } from '../base/checks.js';
import { refuse } from '../base/ScheduleError.js';
import { clockOf } from '../clock/clockOf.js';
import type { Run } from '../runs/Run.js';
import { extraCauseOf, hasScheduledAt, type Tick } from '../sources/Tick.js';
import { AskingRelay } from './AskingRelay.js';
import { MarkClient } from './MarkClient.js';
import { readStoreSettings, STORE_OPTIONS, type StoreOptions, type StoreSettings } from './StoreOptions.js';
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

  return (runs) => new Observable((output) => new SavingRelay(output, store, settings).listenTo(runs));
}

class SavingRelay<R extends Run<unknown, Tick>> extends AskingRelay<R> {
  private readonly mark: MarkClient;
  /** The latest tick that has finished, and the latest that the store has confirmed. */
  private finished = -Infinity;
  private saved = -Infinity;
  private retrying: Subscription | undefined = undefined;

  constructor(output: Subscriber<R>, store: TickStore, settings: StoreSettings) {
    const clock = clockOf(settings.scheduler);
    super(output, settings, clock.monotonic);
    this.mark = new MarkClient(store, settings, clock);
  }

  protected check(run: R): void {
    if (!run?.status || !hasScheduledAt(run.tick))
      refuse(
        'checkpoint input',
        run,
        'is not the run of a tick; put checkpoint straight after timeoutConcat or its like',
      );
  }

  protected ask(run: R): Observable<boolean> | undefined {
    return movesMark(run) ? this.save(run.tick.scheduledAt) : undefined;
  }

  protected settle(run: R): void {
    if (movesMark(run)) this.finished = Math.max(this.finished, run.tick.scheduledAt);
    if (this.saved >= this.finished) this.retrying?.unsubscribe();
    else if (this.retrying?.closed ?? true) this.retrying = this.start(this.saveLater());
    this.output.next(run);
  }

  protected override finish(): void {
    this.retrying?.unsubscribe();
    const lastTry = this.saveLatest().pipe(catchError((error) => (this.settings.onError(error), EMPTY)));
    this.start(lastTry, () => super.finish());
  }

  private save(scheduledAt: number): Observable<boolean> {
    return this.mark.raise(scheduledAt).pipe(tap(() => (this.saved = Math.max(this.saved, scheduledAt))));
  }

  private saveLatest(): Observable<boolean> {
    return defer(() => (this.saved < this.finished ? this.save(this.finished) : EMPTY));
  }

  /** Keeps trying until the latest tick is saved. The waits keep no process alive: the source does that while it should. */
  private saveLater(): Observable<boolean> {
    const wait = (failures: number): Observable<void> => this.mark.waitToRetry(failures, true);
    const untilSaved = this.saveLatest().pipe(
      retry({ delay: (error, count) => (this.settings.onError(error), wait(count + 1)) }),
      repeat({ delay: () => (this.saved < this.finished ? of(0) : EMPTY) }),
    );
    return wait(1).pipe(switchMap(() => untilSaved));
  }

  /** A write errors only if `onError` throws. */
  private start(write: Observable<boolean>, complete = (): void => {}): Subscription {
    const subscription = write.subscribe({ error: (error: unknown) => this.output.error(error), complete });
    this.output.add(subscription);
    return subscription;
  }
}

function movesMark({ status, tick }: Run<unknown, Tick>): boolean {
  return FINISHED.includes(status) && !extraCauseOf(tick);
}
