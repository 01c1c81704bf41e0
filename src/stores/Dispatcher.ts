import { type Observable, throwError } from 'rxjs';
import { show } from '../base/ScheduleError.js';
import type { Clock } from '../clock/Clock.js';
import type { Answer, CallOptions } from './Call.js';
import { callQueueOf } from './CallQueue.js';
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

  private call<T>(call: StoreCall, options: CallOptions): Observable<Answer<T>> {
    const builtIn = builtInTransportOf(this.store);
    try {
      if (builtIn) checkCall(call);
    } catch (error) {
      return throwError(() => error);
    }
    return callQueueOf(builtIn ?? customTransportOf(this.store), this.clock).call(call, options);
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
