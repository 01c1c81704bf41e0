import {
  Observable,
  type Observer,
  type OperatorFunction,
  Subject,
  type Subscriber,
  ReplaySubject,
  take,
  type Unsubscribable,
  takeUntil,
  tap,
} from 'rxjs';
import { checkFunction } from '../base/checks.js';
import { Serializer } from '../base/Serializer.js';
import { subscribeWithin } from '../base/subscribeWithin.js';
import type { Clock } from '../clock/Clock.js';
import { clockOf } from '../clock/clockOf.js';
import { callAt } from '../clock/waitUntil.js';
import type { LeasedPolicy } from './permits.js';
import type { Outcome, Run, Work } from './Run.js';
import { type ActiveRun, runOnce } from './runOnce.js';
import type { RunSettings } from './RunOptions.js';

/** Decides which ticks run and when: with one of RxJS's flattening operators, or through a lease. */
export type Policy<T, I> = (runner: Runner<T, I>) => OperatorFunction<I, Run<T, I>> | LeasedPolicy<I>;

/** The operator that runs `work` under a policy. */
export function runWith<T, I>(
  work: Work<T, I>,
  settings: RunSettings,
  policy: Policy<T, I>,
): OperatorFunction<I, Run<T, I>> {
  checkFunction('work', work);
  return (source) => new Observable((output) => new Runner(work, settings, policy, output).listenTo(source));
}

/**
 * One subscription to a policy. It hands the policy one tick at a time, knows the active runs, and ends the stream. The
 * policy's pipeline exists only while there is something to run, so an idle job is small.
 */
export class Runner<T, I> implements Observer<I> {
  readonly clock: Clock;
  /**
   * Users' code can cause one event inside another. For example, a subscriber that sees a `Run` can make the next tick, which
   * would find that run still active. Every event goes through this, so it waits until the one before has been handled.
   */
  readonly serializer = new Serializer();
  /** `drain` has run out, or the source has failed. No work starts any more. */
  isCutOff = false;
  private busy:
    { ticks: Observer<I> & { stop?(): void }; runs: Set<ActiveRun>; subscription?: Unsubscribable } | undefined =
    undefined;
  private hasPolicyCompleted = false;
  private failure: { error: unknown } | undefined = undefined;

  constructor(
    readonly work: Work<T, I>,
    readonly settings: RunSettings,
    private readonly policy: Policy<T, I>,
    readonly output: Subscriber<Run<T, I>>,
  ) {
    this.clock = clockOf(settings.scheduler);
    settings.supervisor?.attach(this);
  }

  /** How many runs wait for a permit, work or clean up. */
  get activeCount(): number {
    return this.busy?.runs.size ?? 0;
  }

  /** Runs a tick. See `runOnce`. */
  run(tick: I, permit = this.settings.supervisor?.admit(tick)): Observable<Run<T, I>> {
    return runOnce(this, tick, permit);
  }

  /** Ends every active run. */
  cancel(outcome: Outcome<never>): void {
    this.serializer.now(() => this.activeRuns().forEach((run) => run.cancel(outcome)));
  }

  /** Cancels every run, and every tick that still waits or comes. */
  cutOff(): void {
    this.serializer.now(() => {
      this.isCutOff = true;
      this.timeOutOverdueRuns();
      this.cancel({ status: 'cancelled' });
      this.busy?.ticks.stop?.();
    });
  }

  /** The active runs, oldest first. */
  activeRuns(): ActiveRun[] {
    return [...(this.busy?.runs ?? [])];
  }

  /** Counts a run as active until it gives up its place. `runOnce` calls this as soon as it is subscribed to. */
  enter(run: ActiveRun): void {
    const { runs } = this.busy!;
    runs.add(run);
    run.place.add(() => {
      runs.delete(run);
      if (runs.size === 0) this.serializer.last(() => this.restIfIdle());
    });
  }

  listenTo(source: Observable<I>): void {
    const { output } = this;
    const { until } = this.settings;
    output.add(this);
    if (until) {
      // `takeUntil` alone lets go when the source ends, and `shutdownSignal` protects a run only while it is listened to.
      const stopping = new ReplaySubject(1);
      const stop = tap(() => this.busy?.ticks.stop?.());
      output.add(until.pipe(take(1), stop).subscribe(stopping));
      source = source.pipe(takeUntil(stopping));
    }
    subscribeWithin(output, source, this);
  }

  next(tick: I): void {
    this.serializer.last(() => {
      // After a blocked event loop, a tick can come before the timer of a run whose time is up. That run is a `timeout`.
      this.timeOutOverdueRuns();
      // A timeout can start a queued run that ends at once. The tick waits for that, so it does not find the work busy.
      this.serializer.soon(() => this.output.closed || this.policyInput().next(tick));
    });
  }

  error(error: unknown): void {
    this.serializer.last(() => {
      this.failure = { error };
      this.cutOff();
      this.policyInput().complete();
    });
  }

  complete(): void {
    this.serializer.last(() => {
      const { monotonic } = this.clock;
      const { drain } = this.settings;
      this.policyInput().complete();
      if (drain === undefined || this.output.closed) return;
      this.output.add(callAt(monotonic, monotonic.now() + drain, () => this.serializer.last(() => this.cutOff())));
    });
  }

  unsubscribe(): void {
    this.busy?.subscription?.unsubscribe();
    // Nobody waits for work that cleans up any more, except a lease, which is held until then.
    if (!this.settings.lease) for (const { place } of this.activeRuns()) place.unsubscribe();
  }

  /** The policy has had its last tick, and has reported it. */
  endOfPolicy(): void {
    this.hasPolicyCompleted = true;
    this.restIfIdle();
  }

  private timeOutOverdueRuns(): void {
    // All runs have the same timeout, so the oldest expire first.
    for (const run of this.busy?.runs ?? []) if (!run.timeOutIfOverdue()) return;
  }

  /** Where the policy takes its ticks from. If the runner was idle, this builds the policy's pipeline. */
  private policyInput(): Observer<I> {
    if (this.busy) return this.busy.ticks;
    const { output } = this;
    const policy = this.policy(this);
    if (typeof policy !== 'function')
      return (this.busy = { ticks: policy, runs: new Set(), subscription: policy }).ticks;

    const ticks = new Subject<I>();
    this.busy = { ticks, runs: new Set() };
    this.busy.subscription = policy(ticks).subscribe({
      next: (run) => output.next(run),
      error: (error: unknown) => output.error(error),
      complete: () => this.endOfPolicy(),
    });
    return ticks;
  }

  private restIfIdle(): void {
    if (this.activeCount > 0 || this.output.closed) return;
    if (this.hasPolicyCompleted) return this.failure ? this.output.error(this.failure.error) : this.output.complete();
    // A lease has state of its own between runs.
    if (this.settings.lease) return;
    this.busy = undefined;
    this.settings.supervisor?.rest();
  }
}
