import { identity, type Subscriber } from 'rxjs';
import type { Clock } from '../../clock/Clock.js';
import { type Answer, type Dispatcher, dispatcherOf } from '../Dispatcher.js';
import { FutureMarkCheck } from '../FutureMarkCheck.js';
import type { RecordStore, StoredRecord } from '../RecordStore.js';
import type { StoreCall } from '../StoreCall.js';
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

type Priority = 'first' | 'follow-up' | 'urgent';

/** The record and the mark of one key. Every call rejects if the store fails or stays silent. */
export class StoredLease {
  private readonly dispatcher: Dispatcher;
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
  }

  read(): Promise<Snapshot> {
    return this.swap(undefined, undefined, 'first');
  }

  /** Changes the record, unless it has changed since `seen`. Gives it as it is afterwards, either way. */
  write(seen: Snapshot, changes: Partial<LeaseRecord>, urgent = false): Promise<Snapshot> {
    const { writes, ttl, upcoming } = seen.record;
    // A write starts the age anew, so `dueIn` has to lose the time that has passed since the last one.
    const age = Math.round(this.clock.monotonic.now() - (seen.safeUntil - ttl));
    const carried = { writes: writes + 1, upcoming: upcoming && { ...upcoming, dueIn: upcoming.dueIn - age } };
    const next = JSON.stringify(Object.assign({}, seen.record, carried, changes));
    return this.swap(seen.text, next, urgent ? 'urgent' : 'follow-up');
  }

  readMark(): Promise<number> {
    const call = { method: 'get', key: this.settings.key } as const;
    return this.call(call, 'follow-up', ({ value: mark = -Infinity }: Answer<number | undefined>) => {
      this.futureMarks.isFarAhead(mark);
      return mark;
    });
  }

  raiseMark(scheduledAt: number): Promise<unknown> {
    return this.call({ method: 'advance', key: this.settings.key, scheduledAt }, 'urgent', identity);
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

  /** It is no async function, because a crowd of waiting calls would each hold its frame. */
  private call<T, R>(call: StoreCall, priority: Priority, read: (answer: Answer<T>, key: string) => R): Promise<R> {
    const { key: name, ttl } = this.settings;
    // A renewal that gets no answer must leave time for another.
    const timeout = Math.min(DEFAULT_TIMEOUT, Math.ceil(ttl / 4));
    const options = { name, timeout, urgent: priority === 'urgent', followsUp: priority === 'follow-up' };
    return this.dispatcher.send<T>(call, options).then(
      (answer) => {
        if (this.failingSince < Infinity) this.reachableSince = this.clock.monotonic.now();
        this.failingSince = Infinity;
        return read(answer, this.settings.key);
      },
      (error: unknown) => {
        this.failingSince = Math.min(this.failingSince, this.clock.monotonic.now());
        throw error;
      },
    );
  }

  private swap(expected: string | undefined, next: string | undefined, priority: Priority): Promise<Snapshot> {
    return this.call({ method: 'swap', key: leaseKey(this.settings.key), expected, next }, priority, toSnapshot);
  }
}

function toSnapshot({ value, sentAt }: Answer<StoredRecord | undefined>, key: string): Snapshot {
  const record = value ? readLeaseRecord(key, value.text) : NO_RECORD;
  const age = value?.age ?? Infinity;
  // The store measured the age after the call was sent, so this errs on the safe side.
  return { record, text: value?.text, age, safeUntil: sentAt + record.ttl - age };
}
