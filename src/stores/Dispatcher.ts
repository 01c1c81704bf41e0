import { type Observable, throwError } from 'rxjs';
import { show } from '../base/ScheduleError.js';
import type { Clock } from '../clock/Clock.js';
import type { Answer, CallOptions } from './Call.js';
import { type CallQueue, callQueueOf } from './CallQueue.js';
import type { RecordStore, StoredRecord } from './RecordStore.js';
import { checkCall, type StoreCall } from './StoreCall.js';
import { builtInTransportOf } from './storeOver.js';
import { damagedMark, type TickStore } from './TickStore.js';
import { oneByOne, sharedByClient } from './Transport.js';

export type { Answer, CallOptions };

export function dispatcherOf(store: TickStore, clock: Clock): Dispatcher {
  return new Dispatcher(store, clock);
}

/**
 * A store's methods as Observables that emit once and complete, or error. It holds no state: all dispatchers of one store
 * feed one `CallQueue`.
 */
export class Dispatcher {
  constructor(
    private readonly store: TickStore,
    private readonly clock: Clock,
  ) {}

  get(key: string, options: CallOptions): Observable<Answer<number | undefined>> {
    return this.call({ method: 'get', key }, options);
  }

  advance(key: string, scheduledAt: number, options: CallOptions): Observable<Answer<boolean>> {
    return this.call({ method: 'advance', key, scheduledAt }, options);
  }

  delete(key: string, options: CallOptions): Observable<Answer<void>> {
    return this.call({ method: 'delete', key }, options);
  }

  swap(
    key: string,
    expected: string | undefined,
    next: string | undefined,
    options: CallOptions,
  ): Observable<Answer<StoredRecord | undefined>> {
    return this.call({ method: 'swap', key, expected, next }, options);
  }

  /** Any of the calls as a promise. It is lighter, but it cannot be withdrawn. It throws for a bad argument. */
  send<T>(call: StoreCall, options: CallOptions): Promise<Answer<T>> {
    return this.queueFor(call).add(call, options).answer as Promise<Answer<T>>;
  }

  private call<T>(call: StoreCall, options: CallOptions): Observable<Answer<T>> {
    try {
      return this.queueFor(call).call(call, options);
    } catch (error) {
      return throwError(() => error);
    }
  }

  private queueFor(call: StoreCall): CallQueue<StoreCall> {
    const builtIn = builtInTransportOf(this.store);
    if (builtIn) checkCall(call);
    return callQueueOf(builtIn ?? customTransportOf(this.store), this.clock);
  }
}

const customTransportOf = sharedByClient((store: TickStore) =>
  oneByOne((call: StoreCall) => perform(store as RecordStore, call)),
);

/** Calls a store that a user wrote, and checks what it gives. */
async function perform(store: RecordStore, call: StoreCall): Promise<unknown> {
  const { key } = call;
  switch (call.method) {
    case 'get': {
      const mark = await store.get(key);
      if (mark === undefined || Number.isFinite(mark)) return mark;
      throw damagedMark(key, 'the store', mark);
    }
    case 'advance':
      return store.advance(key, call.scheduledAt);
    case 'delete':
      return store.delete(key);
    case 'swap': {
      const record = await store.swap(key, call.expected, call.next);
      if (record === undefined || (typeof record?.text === 'string' && Number.isFinite(record.age) && record.age >= 0))
        return record;
      throw new TypeError(
        `store.swap gave ${show(record)} for ${show(key)}. It must give undefined, or { text, age } with an age of 0 or more`,
      );
    }
  }
}
