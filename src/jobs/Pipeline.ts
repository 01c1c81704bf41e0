import {
  catchError,
  concat,
  defer,
  filter,
  finalize,
  identity,
  map,
  mergeMap,
  NEVER,
  type Observable,
  of,
  Subject,
  switchMap,
} from 'rxjs';
import { type Permit, type RunControl, SUPERVISOR, type Supervisor } from '../runs/permits.js';
import type { Run, Work, WorkContext } from '../runs/Run.js';
import { strictWork } from '../runs/strictWork.js';
import { timeoutConcat } from '../runs/timeoutConcat.js';
import { timeoutExhaust } from '../runs/timeoutExhaust.js';
import { timeoutSwitch } from '../runs/timeoutSwitch.js';
import { unstarted } from '../runs/unstarted.js';
import { extraCauseOf, type Tick } from '../sources/Tick.js';
import { lease } from '../stores/lease/lease.js';
import type { Job } from './Job.js';
import { type JobDefinition, MAX_CATCH_UP } from './JobDefinition.js';
import { fellInPause, isPaused, type JobRecord } from './JobRecord.js';

const POLICIES = { exhaust: timeoutExhaust, switch: timeoutSwitch, concat: timeoutConcat };

/**
 * A job's overlap policy, with a lease if there is a store. A job whose `overlap` or `afterCrash` changes gets a new
 * pipeline, and the old one ends when its runs have.
 */
export class Pipeline implements Supervisor {
  /** The tick that has been chosen to run, until its work has cleaned up. */
  chosen: Tick | undefined = undefined;
  /** The newest tick, until it starts or is given up. */
  waiting: Tick | undefined = undefined;
  running: { tick: Tick; context: WorkContext; work: Work<unknown> } | undefined = undefined;
  private readonly ticks = new Subject<Tick>();
  private readonly leaving: Subject<void> | undefined;
  private readonly ended = new Subject<never>();
  private runner!: RunControl;
  private isDropped = false;
  private unreported = 0;
  private lastScreened = -1;

  constructor(
    private readonly job: Job,
    private readonly definition: JobDefinition,
  ) {
    const { name, group } = job;
    const { store, ttl, cleanup, scheduler } = group;
    const { overlap, afterCrash } = definition;
    const onError = (error: unknown): void => job.reportError(error);
    this.leaving = store && new Subject();

    const policy = POLICIES[overlap]((tick: Tick, context) => this.attempt(tick, context), {
      cleanup,
      scheduler,
      until: this.leaving,
      lease: store && lease(store, name, { ttl, afterCrash, onError }),
      ...(overlap === 'concat' && { maxQueue: MAX_CATCH_UP }),
      ...{ [SUPERVISOR]: this },
    });
    const screen = overlap === 'switch' ? mergeMap((tick: Tick) => this.screen(tick)) : identity;
    this.ticks
      .pipe(screen, policy)
      .subscribe({ next: (run) => this.report(run), complete: () => this.ended.complete() });
  }

  push(tick: Tick): void {
    this.waiting = tick;
    this.unreported++;
    this.ticks.next(tick);
  }

  /** Takes no more ticks. It completes when those that it has are over, cleaned up and released. */
  end(): Observable<never> {
    this.ticks.complete();
    return this.ended;
  }

  /** Takes no more leases, so the ticks that wait are left to the other replicas. */
  leave(): void {
    this.leaving?.next();
  }

  /** Starts no more work. */
  drop(): void {
    this.isDropped = true;
    this.leave();
  }

  cutOff(): void {
    this.runner.cutOff();
  }

  attach(runner: RunControl): void {
    this.runner = runner;
  }

  rest(): void {
    if (this.unreported === 0) this.job.discard(this);
  }

  /** A tick waits for the job's earlier pipelines, and then for a place. Only then is it known whether it may start. */
  admit(tick: Tick): Observable<Permit> {
    const { group, state } = this.job;
    return defer(() => {
      this.chosen = tick;
      // With a store, the lease keeps a job's pipelines apart, as it does replicas.
      const turn = group.store ? of(true) : this.turnAfter(this.job.pipelinesBefore(this), tick);
      return concat(turn, NEVER).pipe(
        switchMap((hasTurn) =>
          hasTurn ? group.places.take(group.clock).pipe(switchMap(() => state.update())) : of(null),
        ),
        map((record) => record !== null && this.mayStart(tick, record) && this.permit()),
        finalize(() => this.chosen === tick && (this.chosen = undefined)),
      );
    });
  }

  /** `timeoutSwitch` cancels a run as soon as it gets a tick, so it must not get one that would then be skipped. */
  private screen(tick: Tick): Observable<Tick> {
    if (isRunNow(tick)) return of(tick);
    return this.job.state.update().pipe(
      map((record) => this.mayStart(tick, record)),
      catchError(() => of(true)),
      filter((mayStart) => {
        // The store may answer out of order.
        if (mayStart && tick.index > this.lastScreened) this.lastScreened = tick.index;
        else this.report(unstarted(this.job.group.clock, tick));
        return this.lastScreened === tick.index;
      }),
      map(() => tick),
    );
  }

  /** A run takes the `timeout` and `retry` that are set when it starts. */
  private permit(): Permit {
    const { timeout, retry } = this.job.definition;
    Object.assign(this.runner.settings, { timeout, retry });
    return {};
  }

  /** Does what the policy would do if the runs of the earlier pipelines were its own. */
  private turnAfter(earlier: Pipeline[], tick: Tick): Observable<boolean> {
    const { overlap } = this.definition;
    const outwaits = ({ chosen }: Pipeline): boolean => !chosen || (isRunNow(chosen) && !extraCauseOf(tick));
    if (overlap === 'exhaust' && !earlier.every(outwaits)) return of(false);
    for (const pipeline of overlap === 'switch' ? earlier : []) {
      pipeline.drop();
      pipeline.runner.cancel({ status: 'superseded' });
    }
    return concat(...earlier.map((pipeline) => pipeline.end()), of(true));
  }

  private mayStart(tick: Tick, record: JobRecord): boolean {
    const { definition, group } = this.job;
    if (this.isDropped) return false;
    if (extraCauseOf(tick)) return isRunNow(tick) || !isPaused(record);
    const due = tick.scheduledAt + definition.delay;
    const now = group.clock.now();
    return !isPaused(record) && !fellInPause(record, due, now) && now - due <= (definition.grace ?? Infinity);
  }

  /** A run takes the work that is set when it starts, and keeps it through its retries. */
  private attempt(tick: Tick, context: WorkContext): unknown {
    const { name, group, definition } = this.job;
    if (this.running?.context === context) return this.running.work(tick, context);
    const work = strictWork(definition.work);
    this.running = { tick, context, work };
    if (this.waiting === tick) this.waiting = undefined;
    group.emit({ type: 'start', name, tick });
    return work(tick, context);
  }

  private report(run: Run<unknown>): void {
    this.unreported--;
    const started = this.running?.tick === run.tick ? this.running : undefined;
    if (started) this.running = undefined;
    if (this.waiting === run.tick) this.waiting = undefined;
    this.job.report(run, started?.context);
  }
}

export function isRunNow(tick: Tick | undefined): boolean {
  return tick !== undefined && extraCauseOf(tick) === 'run now';
}
