import { concat, defer, EMPTY, type Observable, Subscription } from 'rxjs';
import type { Run, WorkContext } from '../runs/Run.js';
import { unstarted } from '../runs/unstarted.js';
import { textOf } from '../schedules/combinators/compose.js';
import { asUnref, extraCauseOf, type Tick } from '../sources/Tick.js';
import type { LeaseRecord } from '../stores/lease/LeaseRecord.js';
import { isSameSchedule } from './fingerprint.js';
import type { Group } from './Group.js';
import { haveSamePolicy, type JobDefinition } from './JobDefinition.js';
import { confirming, isPaused, type JobRecord, recording, staleAt } from './JobRecord.js';
import { type JobState, MemoryJobState } from './JobState.js';
import type { JobStatus } from './JobStatus.js';
import { isRunNow, Pipeline } from './Pipeline.js';
import { readProgress } from './readProgress.js';
import { StoredJobState } from './StoredJobState.js';
import { extraTick, Timetable } from './Timetable.js';
import { watchStale } from './watchStale.js';

/**
 * One name in a group. It sends the ticks of its timetable through its pipeline, and keeps the results in its state. It
 * outlives `delete` until its last run is over, so a job that is set again cannot overlap that run.
 */
export class Job {
  readonly state: JobState;
  /** It is false after `delete` and `stop`. */
  isSet = false;
  tickCount = 0;
  private timetable: Timetable | undefined = undefined;
  private loading: Subscription | undefined = undefined;
  private staleWatch: Subscription | undefined = undefined;
  private reportedStaleSince: number | undefined = undefined;
  /** It is built for the first tick, so a job that waits is small. */
  private pipeline: Pipeline | undefined = undefined;
  /** The earlier pipelines that still have runs, oldest first. */
  private ending: Pipeline[] | undefined = undefined;
  private runNowCalls: Map<Tick, (run: Run<unknown> | Promise<never>) => void> | undefined = undefined;

  constructor(
    readonly group: Group,
    readonly name: string,
    public definition: JobDefinition,
  ) {
    this.state = group.store ? new StoredJobState(group, group.store, name) : new MemoryJobState();
  }

  set(definition: JobDefinition, now: number): void {
    const { isSet, definition: previous, timetable } = this;
    const isChanged = !isSet || !isSameSchedule(previous.schedule, definition.schedule, now);
    this.isSet = true;
    this.definition = definition;
    if (isChanged) this.state.saveSchedule(definition.schedule, now);
    if (!haveSamePolicy(previous, definition)) this.endPipeline();
    if (timetable) this.follow(timetable.successor(definition, isChanged, now), now);
    else if (isChanged) this.load(now);
    if (!isSet || previous.staleAfter !== definition.staleAfter) this.watchStale();
  }

  /** Whether a job that was closed still has a run in progress. */
  get isBusy(): boolean {
    return this.pipelines().length > 0;
  }

  /** Gives up the ticks that wait. */
  drop(): void {
    for (const pipeline of this.pipelines()) pipeline.drop();
  }

  /** Makes no more ticks. It completes when the runs are over, and their results are saved. */
  close(): Observable<unknown> {
    this.isSet = false;
    for (const each of [this.loading, this.timetable, this.staleWatch]) each?.unsubscribe();
    this.timetable = this.reportedStaleSince = undefined;
    for (const pipeline of this.pipelines()) pipeline.leave();
    this.endPipeline();
    const saved = defer(() => (this.isSet ? EMPTY : this.state.close()));
    return concat(...this.pipelines().map((pipeline) => pipeline.end()), saved);
  }

  cutOff(): void {
    for (const pipeline of this.pipelines()) pipeline.cutOff();
  }

  take(tick: Tick): void {
    this.tickCount++;
    // The policy would skip an occurrence that comes during a `runNow`. In a pipeline of its own, it waits instead.
    const outwaits = this.definition.overlap === 'exhaust' && isRunNow(this.pipeline?.chosen) && !extraCauseOf(tick);
    if (outwaits && !this.group.store) this.endPipeline();
    (this.pipeline ??= new Pipeline(this, this.definition)).push(tick);
  }

  runNow(): Promise<Run<unknown>> {
    const now = this.group.clock.now();
    const tick = extraTick('run now', now, this.tickCount);
    const waiting = this.pipeline?.waiting;
    const wouldDisplace = this.definition.overlap === 'switch' && waiting && !extraCauseOf(waiting);
    return new Promise((resolve) => {
      (this.runNowCalls ??= new Map()).set(tick, resolve);
      if (wouldDisplace && !this.group.store) this.report(unstarted(this.group.clock, tick));
      else this.take(tick);
    });
  }

  status(record: JobRecord, lease: LeaseRecord | undefined): JobStatus {
    const { name, definition, timetable } = this;
    const { createdAt = -Infinity, changedAt = createdAt, failures = 0, lastOkAt, lastRun } = record;
    const now = this.group.clock.now();
    const ticks = timetable ?? new Timetable(this, definition.schedule, definition.delay, changedAt);
    const nextAt = this.isSet ? ticks.nextDue(now) : undefined;
    // A lease is held for a moment after its run has ended.
    const isRunningElsewhere = lease?.holder !== undefined && lease.fence !== record.fence;
    return {
      name,
      schedule: textOf(definition.schedule),
      ...(nextAt !== undefined && { nextAt }),
      running: isRunningElsewhere || this.pipelines().some((pipeline) => pipeline.running),
      paused: isPaused(record),
      stale: staleAt(record, definition.staleAfter) <= now,
      failures,
      ...(lastOkAt !== undefined && { lastOkAt }),
      ...(lastRun && { lastRun: { ...lastRun } }),
    };
  }

  /** `context` is that of the run's work, if it started. */
  report(run: Run<unknown>, context?: WorkContext): void {
    const { name, group } = this;
    // Two kinds of tick fail without starting: a `runNow` that the store has failed, and one that has killed its holders.
    const isRefused = run.status === 'failed' && !context && isRunNow(run.tick);
    if (context ?? (run.status === 'failed' && !isRefused)) {
      const record = recording(run, context, group.clock.now());
      const confirm = confirming(this.definition.schedule, run.tick.scheduledAt);
      this.state.saveRun((before) => confirm(record(before)));
    }
    this.runNowCalls?.get(run.tick)?.(isRefused ? Promise.reject(run.error as Error) : run);
    this.runNowCalls?.delete(run.tick);
    group.emit({ type: 'end', name, run });
  }

  reportError(error: unknown): void {
    this.group.emit({ type: 'error', name: this.name, error });
  }

  /** Lets go of a pipeline that has nothing to do, so that a job is as small between runs as before its first. */
  discard(pipeline: Pipeline): void {
    if (this.pipeline === pipeline) this.pipeline = undefined;
  }

  pipelinesBefore(pipeline: Pipeline): Pipeline[] {
    const all = this.pipelines();
    return all.slice(0, all.indexOf(pipeline));
  }

  private pipelines(): Pipeline[] {
    return [...(this.ending ?? []), ...(this.pipeline ? [this.pipeline] : [])];
  }

  private endPipeline(): void {
    const { pipeline } = this;
    if (!pipeline) return;
    this.pipeline = undefined;
    const ending = (this.ending ??= []);
    ending.push(pipeline);
    pipeline.end().subscribe({ complete: () => ending.splice(ending.indexOf(pipeline), 1) });
  }

  /** With a store, the ticks go on from where the job was left. */
  private load(setAt: number): void {
    const { group, name, state } = this;
    if (!group.store) return this.start(setAt, setAt);
    this.loading?.unsubscribe();
    this.loading = readProgress(state, setAt)
      .pipe(group.retrying(name))
      .subscribe(({ done, owed }) => {
        const now = group.clock.now();
        if (owed) {
          const { scheduledAt, nextAt } = owed;
          this.take(asUnref({ scheduledAt, firedAt: now, nextAt, index: this.tickCount, missed: 0 }, group.unref));
        }
        this.start(Math.min(done, now), now);
      });
  }

  private start(done: number, now: number): void {
    const { schedule, delay, immediate } = this.definition;
    this.follow(new Timetable(this, schedule, delay, done), now);
    if (immediate && this.isSet) this.take(asUnref(extraTick('immediate', now, this.tickCount), this.group.unref));
  }

  private follow(timetable: Timetable, now: number): void {
    this.timetable?.unsubscribe();
    this.timetable = timetable;
    timetable.start(this.definition, this.group, now);
  }

  private watchStale(): void {
    const { name, group, definition } = this;
    this.staleWatch?.unsubscribe();
    if (!this.isSet || definition.staleAfter === undefined) return;
    // The first event can come at once, and its subscriber can close the job.
    const watch = (this.staleWatch = new Subscription());
    watch.add(
      watchStale(group, name, this.state, definition.staleAfter).subscribe((record) => {
        const since = staleAt(record, 0);
        if (since === this.reportedStaleSince) return;
        this.reportedStaleSince = since;
        group.emit({ type: 'stale', name, lastOkAt: record.lastOkAt });
      }),
    );
  }
}
