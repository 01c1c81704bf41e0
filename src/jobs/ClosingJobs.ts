import { catchError, concat, defer, EMPTY, type Observable, race, ReplaySubject } from 'rxjs';
import { waitFor } from '../clock/waitUntil.js';
import type { Job } from './Job.js';

/** The jobs that are deleted or stopped, for as long as they have a run in progress or something to save. */
export class ClosingJobs {
  /** A job can be closed, set and closed again. Only its latest entry counts. */
  private readonly entries = new Map<string, { job: Job }>();
  private readonly stopping = new ReplaySubject<void>(1);

  constructor(private readonly onEmpty: () => void) {}

  /** Closes a deleted job. */
  delete(job: Job, forget: boolean): void {
    job.drop();
    this.close(job, forget);
  }

  /** Closes the jobs of a group that stops. */
  stop(jobs: Job[]): void {
    // All count as closing from the start, or the first to close would seem to be the last.
    for (const job of jobs) this.entries.set(job.name, { job });
    for (const job of jobs) this.close(job, false);
    this.stopping.next();
    this.stopping.complete();
    if (this.entries.size === 0) this.onEmpty();
  }

  /** Takes back the job of this name, if it is still closing. */
  revive(name: string): Job | undefined {
    const entry = this.entries.get(name);
    this.entries.delete(name);
    return entry?.job;
  }

  cutOff(): void {
    for (const { job } of this.entries.values()) job.cutOff();
  }

  private close(job: Job, forget: boolean): void {
    const entry = { job };
    const isLatest = (): boolean => this.entries.get(job.name) === entry;
    this.entries.set(job.name, entry);
    const closed = job.close();

    // A run in progress writes to the store when it ends, so the job has to be forgotten again. Its mark stays for a
    // while longer, because the other replicas have yet to learn from it that the run is over.
    const forgetting = (what: 'record' | 'all'): Observable<unknown> =>
      defer(() => (isLatest() ? job.state.forget(what) : EMPTY));
    const { store, clock, ttl } = job.group;
    const delay = store ? race(this.stopping, waitFor(clock.monotonic, ttl, true)) : EMPTY;
    const forgotten = (forget && job.isBusy ? concat(forgetting('record'), delay, forgetting('all')) : EMPTY).pipe(
      catchError((error: unknown) => {
        job.reportError(error);
        return EMPTY;
      }),
    );
    concat(closed, forgotten).subscribe({
      complete: () => {
        if (isLatest()) this.entries.delete(job.name);
        if (this.entries.size === 0) this.onEmpty();
      },
    });
  }
}
