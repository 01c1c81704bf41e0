import { firstValueFrom, type Observable, type Subscriber } from 'rxjs';
import type { Clock } from '../../clock/Clock.js';
import { type Answer, type CallOptions, type Dispatcher, dispatcherOf } from '../Dispatcher.js';
import { FutureMarkCheck } from '../FutureMarkCheck.js';
import type { RecordStore } from '../RecordStore.js';
import { DEFAULT_TIMEOUT } from '../StoreOptions.js';
import { leaseKey, type LeaseRecord, NO_RECORD, readLeaseRecord } from './LeaseRecord.js';

/** The arguments of `lease`, checked. */
export interface LeaseSettings {
  store: RecordStore;
  key: string;
  ttl: number;
  afterCrash: 'rerun' | 'skip';
  onError: (error: unknown) => void;
}

/** The record at one moment. */
export interface Snapshot {
  record: LeaseRecord;
  /** The stored text, which the next write has to find there. */
  text: string | undefined;
  /** How long ago it was written, on the store's clock. */
  age: number;
  /** The holding cannot expire before this time on our monotonic clock. */
  safeUntil: number;
}

/** The record and the mark of one key. Every call rejects if the store fails or stays silent. */
export class StoredLease {
  private readonly dispatcher: Dispatcher;
  private readonly options: CallOptions;
  private readonly futureMarks: FutureMarkCheck;
  /** When the calls began to fail, and when they last began to succeed again, on the monotonic clock. */
  private failingSince = Infinity;
  private reachableSince = -Infinity;

  constructor(
    readonly settings: LeaseSettings,
    private readonly clock: Clock,
    private readonly output: Subscriber<never>,
  ) {
    this.futureMarks = new FutureMarkCheck(settings.key, clock, (error) => this.onError(error));
    this.dispatcher = dispatcherOf(settings.store, clock);
    // A renewal that gets no answer must leave time for another.
    this.options = { name: settings.key, timeout: Math.min(DEFAULT_TIMEOUT, Math.ceil(settings.ttl / 4)) };
  }

  read(): Promise<Snapshot> {
    return this.swap(undefined, undefined, this.options);
  }

  /** Changes the record, unless it has changed since `seen`. Gives it as it is afterwards, either way. */
  write(seen: Snapshot, changes: Partial<LeaseRecord>, urgent = false): Promise<Snapshot> {
    const next = JSON.stringify({ ...seen.record, ...changes, writes: seen.record.writes + 1 });
    return this.swap(seen.text, next, urgent ? { ...this.options, urgent } : this.options);
  }

  async readMark(): Promise<number> {
    const { value: mark = -Infinity } = await this.call(this.dispatcher.get(this.settings.key, this.options));
    this.futureMarks.isFarAhead(mark);
    return mark;
  }

  raiseMark(scheduledAt: number): Promise<unknown> {
    return this.call(this.dispatcher.advance(this.settings.key, scheduledAt, { ...this.options, urgent: true }));
  }

  /** How long the store has been failing, or -Infinity if it is not. */
  failingFor(): number {
    return this.clock.monotonic.now() - this.failingSince;
  }

  /** How long the store has been answering since its last failure. */
  reachableFor(): number {
    return this.clock.monotonic.now() - this.reachableSince;
  }

  /** Tells the user of a failure. If their `onError` throws, the stream errors. */
  onError(error: unknown): void {
    try {
      this.settings.onError(error);
    } catch (thrown) {
      this.output.error(thrown);
    }
  }

  private async call<T>(call: Observable<Answer<T>>): Promise<Answer<T>> {
    const { monotonic } = this.clock;
    try {
      const answer = await firstValueFrom(call);
      if (this.failingSince < Infinity) this.reachableSince = monotonic.now();
      this.failingSince = Infinity;
      return answer;
    } catch (error) {
      this.failingSince = Math.min(this.failingSince, monotonic.now());
      throw error;
    }
  }

  private async swap(expected: string | undefined, next: string | undefined, options: CallOptions): Promise<Snapshot> {
    const { key } = this.settings;
    const { value, sentAt } = await this.call(this.dispatcher.swap(leaseKey(key), expected, next, options));
    const record = value ? readLeaseRecord(key, value.text) : NO_RECORD;
    const age = value?.age ?? Infinity;
    // The store measured the age after the call was sent, so this errs on the safe side.
    return { record, text: value?.text, age, safeUntil: sentAt + record.ttl - age };
  }
}
