import { EMPTY, type Observable, of } from 'rxjs';
import type { Schedule } from '../schedules/Schedule.js';
import type { LeaseRecord } from '../stores/lease/LeaseRecord.js';
import { type Change, type JobRecord, NO_RECORD } from './JobRecord.js';

/** Where a job's record is kept. Each Observable emits once at most, and errors if the store fails. */
export interface JobState {
  /** The record as it was last seen. */
  readonly record: JobRecord;
  /** Makes a change, if one is given, and emits the record as it is then. */
  update(change?: Change): Observable<JobRecord>;
  /** These two are saved in the background, and every later read includes them. */
  saveSchedule(schedule: Schedule, now: number): void;
  saveRun(change: Change): void;
  /** The latest occurrence that has finished on any replica. */
  readMark(): Observable<number | undefined>;
  /** The lease's record, with no `holder` unless a replica holds it now. */
  readLease(): Observable<LeaseRecord | undefined>;
  /** Makes one last try to save what is unsaved. It does not error. */
  close(): Observable<unknown>;
  /** Removes the record, or the mark and the lease too. */
  forget(what: 'record' | 'all'): Observable<unknown>;
}

/** The state of a job in a group without a store. It is synchronous, so it works in marble tests. */
export class MemoryJobState implements JobState {
  record = NO_RECORD;

  update(change?: Change): Observable<JobRecord> {
    if (change) this.record = change(this.record);
    return of(this.record);
  }

  saveSchedule(_: Schedule, now: number): void {
    if (this.record.createdAt === undefined) this.record = { ...this.record, createdAt: now };
  }

  saveRun(change: Change): void {
    this.record = change(this.record);
  }

  readMark(): Observable<undefined> {
    return of(undefined);
  }

  readLease(): Observable<undefined> {
    return of(undefined);
  }

  close(): Observable<never> {
    return EMPTY;
  }

  forget(): Observable<never> {
    this.record = NO_RECORD;
    return EMPTY;
  }
}
