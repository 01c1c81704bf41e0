import { catchError, defer, EMPTY, firstValueFrom, from, map, type Observable, type Subscription } from 'rxjs';
import type { Schedule } from '../schedules/Schedule.js';
import { type CallOptions, type Dispatcher, dispatcherOf } from '../stores/Dispatcher.js';
import { leaseKey, type LeaseRecord, readLeaseRecord } from '../stores/lease/LeaseRecord.js';
import type { RecordStore, StoredRecord } from '../stores/RecordStore.js';
import { DEFAULT_TIMEOUT } from '../stores/StoreOptions.js';
import type { Group } from './Group.js';
import { type Change, jobKey, type JobRecord, NO_RECORD, readJobRecord, scheduling } from './JobRecord.js';
import type { JobState } from './JobState.js';

/** The state of a job in a store. Replicas change the record by compare-and-swap, so none overwrites another. */
export class StoredJobState implements JobState {
  record = NO_RECORD;
  private text: string | undefined = undefined;
  /** The changes that are saved in the background. Only the latest of each kind matters, so an outage piles up nothing. */
  private unsavedSchedule: Change | undefined = undefined;
  private unsavedRun: Change | undefined = undefined;
  private saving: Subscription | undefined = undefined;
  /** The end of the last write that was asked for. Writes take turns, so that `resume` cannot overtake `pause`. */
  private lastWrite: Promise<unknown> | undefined = undefined;

  constructor(
    private readonly group: Group,
    private readonly store: RecordStore,
    private readonly name: string,
  ) {}

  update(change?: Change): Observable<JobRecord> {
    return from(change ? this.inTurn(() => this.sync(change)) : this.read());
  }

  saveSchedule(schedule: Schedule, now: number): void {
    this.unsavedSchedule = scheduling(schedule, now);
    this.keepSaving();
  }

  saveRun(change: Change): void {
    this.unsavedRun = change;
    this.keepSaving();
  }

  readMark(): Observable<number | undefined> {
    return this.dispatcher.get(this.name, this.options).pipe(map(({ value }) => value));
  }

  readLease(): Observable<LeaseRecord | undefined> {
    return from(this.swap(leaseKey(this.name)).then((stored) => stored && this.leaseOf(stored)));
  }

  close(): Observable<unknown> {
    this.saving?.unsubscribe();
    // It also waits for a `forget` that comes after it. A job of this name that is set meanwhile then shares these turns.
    return from(this.inTurn(() => this.saveUnsaved()).then(() => this.lastWrite)).pipe(
      catchError((error: unknown) => {
        this.group.emit({ type: 'error', name: this.name, error });
        return EMPTY;
      }),
    );
  }

  forget(what: 'record' | 'all'): Observable<unknown> {
    this.saving?.unsubscribe();
    this.unsavedSchedule = this.unsavedRun = undefined;
    const removeAll = async (): Promise<void> => {
      await this.remove(jobKey(this.name), () => true);
      [this.record, this.text] = [NO_RECORD, undefined];
      if (what === 'record') return;
      // Without its record, a run in progress would lose its lease.
      await this.remove(leaseKey(this.name), (stored) => this.leaseOf(stored).holder === undefined);
      await firstValueFrom(this.dispatcher.delete(this.name, this.options));
    };
    return from(this.inTurn(removeAll));
  }

  private get dispatcher(): Dispatcher {
    return dispatcherOf(this.store, this.group.clock);
  }

  private get options(): CallOptions {
    return { name: this.name, timeout: DEFAULT_TIMEOUT };
  }

  private keepSaving(): void {
    this.saving?.unsubscribe();
    this.saving = defer(() => this.inTurn(() => this.saveUnsaved()))
      .pipe(this.group.retrying(this.name))
      .subscribe();
  }

  private async saveUnsaved(): Promise<void> {
    if (this.unsavedSchedule ?? this.unsavedRun) await this.sync();
  }

  /** A read sees the writes that were asked for before it, but reads do not wait for one another. */
  private async read(): Promise<JobRecord> {
    if (this.lastWrite) await this.lastWrite;
    return this.sync();
  }

  private inTurn<T>(write: () => Promise<T>): Promise<T> {
    const result = this.lastWrite?.then(write) ?? write();
    const end = (): void => void (this.lastWrite === turn && (this.lastWrite = undefined));
    const turn = (this.lastWrite = result.then(end, end));
    return result;
  }

  /** Changes the record as it was last seen. If the store holds another, it starts again from that one. */
  private async sync(change?: Change): Promise<JobRecord> {
    for (let isFresh = false; ; isFresh = true) {
      const { record, unsavedSchedule, unsavedRun } = this;
      const next = [unsavedSchedule, unsavedRun, change].reduce((each, apply) => apply?.(each) ?? each, record);
      const text = next === record ? this.text : JSON.stringify(next);
      if (next !== record || !isFresh) {
        const stored = await this.swap(jobKey(this.name), this.text, text);
        this.record = stored ? readJobRecord(this.name, stored.text) : NO_RECORD;
        this.text = stored?.text;
        if (this.text !== text) continue;
      }
      if (this.unsavedSchedule === unsavedSchedule) this.unsavedSchedule = undefined;
      if (this.unsavedRun === unsavedRun) this.unsavedRun = undefined;
      return this.record;
    }
  }

  private async remove(key: string, isRemovable: (stored: StoredRecord) => boolean): Promise<void> {
    let stored = await this.swap(key);
    while (stored && isRemovable(stored)) stored = await this.swap(key, stored.text);
  }

  private leaseOf({ text, age }: StoredRecord): LeaseRecord {
    const lease = readLeaseRecord(this.name, text);
    return age < lease.ttl ? lease : { ...lease, holder: undefined };
  }

  private async swap(key: string, expected?: string, next?: string): Promise<StoredRecord | undefined> {
    return (await firstValueFrom(this.dispatcher.swap(key, expected, next, this.options))).value;
  }
}
