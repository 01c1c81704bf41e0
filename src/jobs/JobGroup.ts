import {
  AsyncSubject,
  concat,
  EMPTY,
  firstValueFrom,
  forkJoin,
  lastValueFrom,
  map,
  NEVER,
  type Observable,
  Subscription,
  switchMap,
  take,
  tap,
} from 'rxjs';
import { checkOptions } from '../base/checks.js';
import { refuse } from '../base/ScheduleError.js';
import { callAt } from '../clock/waitUntil.js';
import { readNotifier } from '../operators/readNotifier.js';
import type { Run, Work } from '../runs/Run.js';
import { textOf } from '../schedules/combinators/compose.js';
import { nextOf, type Schedule, type ScheduleJson } from '../schedules/Schedule.js';
import type { DurationInput } from '../time/readDuration.js';
import { ClosingJobs } from './ClosingJobs.js';
import { isSameSchedule } from './fingerprint.js';
import { Group } from './Group.js';
import { Job } from './Job.js';
import { jobError, readDefinition } from './JobDefinition.js';
import type { JobEvent } from './JobEvent.js';
import type { JobGroupOptions, JobOptions } from './JobOptions.js';
import { pausing, resuming } from './JobRecord.js';
import type { JobStatus } from './JobStatus.js';

/**
 * The options of `JobGroup`'s `delete`.
 *
 * @example
 * await jobs.delete(`sync:${tenant.id}`, { forget: true });
 */
export interface DeleteJobOptions {
  /** Also removes what the store holds of the job. Use it when the job is deleted on every replica. */
  forget?: boolean | undefined;
}

/** A read holds some 10 kB until it is answered, so `list` reads a large group part by part. */
const LIST_AT_ONCE = 1000;

/** A private option, for a framework: an Observable. Jobs that are set before it emits get no ticks until then. */
export const START = Symbol('the start of the jobs');

/**
 * Named jobs, with safe defaults: runs never overlap, a missed tick is caught up once, and `stop` lets runs finish. With a
 * store, the replicas behave like one process. Each replica calls `set` for itself.
 *
 * @example
 * const jobs = new JobGroup({ store: redisStore(client), timeZone: 'Europe/Berlin', until: shutdownSignal() });
 * jobs.set('report', 'every weekday at 2am', report, { timeout: '1h', staleAfter: '4d' });
 */
export class JobGroup {
  /** What happens in this process. It completes after `stop`. With no subscriber, failures go to `console.error`. */
  readonly events: Observable<JobEvent>;
  private readonly group: Group;
  private readonly jobs = new Map<string, Job>();
  private readonly closing = new ClosingJobs(() => this.stopping && this.end());
  /** The deleted jobs whose `forget` has failed, so that it can be asked for again. */
  private readonly unforgotten = new Map<string, Job>();
  /** It exists until `START` emits, and has the time at which each job was set. */
  private unstarted: Map<Job, number> | undefined = undefined;
  /** It exists from `stop` on, and completes when the group has stopped. */
  private stopping: AsyncSubject<never> | undefined = undefined;
  /** It is closed when the group has stopped. */
  private readonly life = new Subscription();

  constructor(options: JobGroupOptions = {}) {
    this.group = new Group(options);
    this.events = this.group.events.asObservable();
    if (START in options) this.startOn(options[START] as Observable<void>);
    if (options.until === undefined) return;
    // `shutdownSignal` protects the runs only while it is listened to, so this stays subscribed until they have ended.
    const until = concat(readNotifier('until', options.until), NEVER);
    const error = (cause: unknown): void => {
      console.error('rxtick: the jobs stop, because their until has failed:', cause);
      void this.stop();
    };
    this.life.add(until.subscribe({ next: () => void this.stop(), error }));
  }

  /**
   * Adds a job, or replaces the one of that name. `when` is a `Schedule`, or whatever `parseSchedule` reads. Setting the
   * same schedule again loses and repeats nothing, and a changed one counts from now. A run in progress goes on. Bad input
   * throws, and the old job stays.
   */
  set(
    name: string,
    when: Schedule | DurationInput | ScheduleJson,
    work: Work<unknown>,
    options: JobOptions = {},
  ): void {
    const definition = readDefinition(name, when, work, options, this.group.defaults);
    if (this.life.closed) throw jobError(name, 'the group has stopped; make a new JobGroup');
    // A configuration that is reloaded during shutdown must not crash the process while runs finish.
    if (this.stopping) return;
    const now = this.group.clock.now();
    this.checkCanOccur(name, definition.schedule, now);
    const job = this.jobs.get(name) ?? this.closing.revive(name) ?? new Job(this.group, name, definition);
    this.jobs.set(name, job);
    this.unforgotten.delete(name);
    if (this.unstarted?.set(job, now)) job.definition = definition;
    else job.set(definition, now);
  }

  /** Gives the job no more ticks here. A run in progress finishes, and is not waited for, so work may delete its own job. */
  async delete(name: string, options: DeleteJobOptions = {}): Promise<void> {
    checkOptions('delete', options, ['forget']);
    const { forget = false } = options;
    if (typeof forget !== 'boolean') refuse('forget', forget, 'must be true or false');
    const job = (forget && this.unforgotten.get(name)) || this.find(name);
    this.unforgotten.delete(name);
    if (this.jobs.delete(name)) this.closing.delete(job, forget);
    // Of a busy job, the rest is forgotten when it has closed.
    const isForgotten = (forget || !this.group.store) && !job.isSet;
    const forgotten = isForgotten ? job.state.forget(job.isBusy ? 'record' : 'all') : EMPTY;
    const error = (): unknown => this.jobs.has(name) || this.unforgotten.set(name, job);
    await lastValueFrom(forgotten.pipe(tap({ error })), { defaultValue: undefined });
  }

  /** Pauses the job on all replicas. Its ticks are `skipped` until `resume`, and are never replayed. */
  async pause(name: string): Promise<void> {
    await firstValueFrom(this.find(name).state.update(pausing(this.group.clock.now())));
  }

  async resume(name: string): Promise<void> {
    await firstValueFrom(this.find(name).state.update(resuming(this.group.clock.now())));
  }

  /** Runs the job once, also in a pause. It obeys the overlap policy and the lease, and displaces no scheduled tick. */
  async runNow(name: string): Promise<Run<unknown>> {
    // If the store is away, this rejects. Otherwise the caller would wait until the store is back.
    const run = this.find(name)
      .state.update()
      .pipe(
        switchMap(() => {
          if (this.stopping) throw jobError(name, 'cannot run, because the group has stopped');
          return this.find(name).runNow();
        }),
      );
    return firstValueFrom(run);
  }

  async status(name: string): Promise<JobStatus> {
    return readStatus(this.find(name));
  }

  /** The status of each job, in the order in which they were first set. The store is read in batches. */
  async list(): Promise<JobStatus[]> {
    const jobs = [...this.jobs.values()];
    const statuses: JobStatus[] = [];
    for (let start = 0; start < jobs.length; start += LIST_AT_ONCE)
      statuses.push(...(await Promise.all(jobs.slice(start, start + LIST_AT_ONCE).map(readStatus))));
    return statuses;
  }

  /** Makes no more ticks. It resolves once the runs have ended or been cut off by `drain`, cleaned up and released. */
  stop(): Promise<void> {
    if (!this.stopping) {
      this.stopping = new AsyncSubject();
      const { monotonic } = this.group.clock;
      this.life.add(callAt(monotonic, monotonic.now() + this.group.drain, () => this.cutOff()));
      this.closing.stop([...this.jobs.values()]);
    }
    return lastValueFrom(this.stopping, { defaultValue: undefined });
  }

  private startOn(start: Observable<void>): void {
    const unstarted = (this.unstarted = new Map<Job, number>());
    start.pipe(take(1)).subscribe(() => {
      this.unstarted = undefined;
      // The work of one job may set or delete the next, or stop the group.
      for (const [job, setAt] of unstarted)
        if (!this.stopping && !job.isSet && this.jobs.get(job.name) === job) job.set(job.definition, setAt);
    });
  }

  private find(name: string): Job {
    return this.jobs.get(name) ?? refuse('job', name, 'is not set in this group; list() gives those that are');
  }

  /** A schedule whose occurrences have all passed is still of use to a store, which may owe one of them a run. */
  private checkCanOccur(name: string, schedule: Schedule, now: number): void {
    if (nextOf(schedule, now) !== undefined) return;
    const present = this.jobs.get(name)?.definition.schedule;
    if (present && isSameSchedule(present, schedule, 0)) return;
    if (this.group.store && nextOf(schedule, 0) !== undefined) return;
    throw jobError(name, `the schedule ${textOf(schedule)} can never occur from now on; check its dates`);
  }

  private cutOff(): void {
    this.group.places.close();
    this.closing.cutOff();
  }

  private end(): void {
    this.life.unsubscribe();
    this.group.events.complete();
    this.stopping!.complete();
  }
}

function readStatus(job: Job): Promise<JobStatus> {
  const reads = forkJoin([job.state.update(), job.state.readLease()]);
  return firstValueFrom(reads.pipe(map(([record, lease]) => job.status(record, lease))));
}
