import { catchError, concat, defer, EMPTY } from 'rxjs';
import type { Job } from './Job.js';

/** The jobs that are deleted or stopped, for as long as they have a run in progress or something to save. */
export class ClosingJobs {
  /** A job can be closed, set and closed again. Only its latest entry counts. */
  private readonly entries = new Map<string, { job: Job }>();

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

    // A run in progress writes to the store when it ends, so the job has to be forgotten again.
    const forgetAgain = forget && job.isBusy;
    const forgotten = defer(() => (forgetAgain && isLatest() ? job.state.forget() : EMPTY)).pipe(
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
