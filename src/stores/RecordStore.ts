import { show } from '../base/ScheduleError.js';
import type { TickStore } from './TickStore.js';

/**
 * A store that keeps records as well as marks. A record is a short text under a key, such as a lease. Records and marks
 * are kept apart, so `delete` removes only a mark. Every built-in store is a `RecordStore`.
 *
 * @example
 * await store.swap('note', undefined, 'a'); // { text: 'a', age: 0 }
 * await store.swap('note', undefined, 'b'); // { text: 'a', age: 2 }: there is a record, so nothing is written
 * await store.swap('note', 'a', undefined); // undefined: the record is removed
 */
export interface RecordStore extends TickStore {
  /**
   * Replaces the record with `next` if it holds the text `expected`, in one atomic step, and stamps it with the store's
   * clock. `undefined` stands for no record. If `next` equals `expected`, nothing is written, so
   * `swap(key, undefined, undefined)` only reads. Gives the record as it is afterwards, whether or not it was replaced.
   */
  swap(key: string, expected: string | undefined, next: string | undefined): Promise<StoredRecord | undefined>;
}

/**
 * A record, as `swap` gives it.
 *
 * @example
 * const record = await store.swap('note', undefined, undefined); // { text: 'a', age: 1500 }
 */
export interface StoredRecord {
  text: string;
  /** The milliseconds since the record was written, on the store's clock. It is never negative. */
  age: number;
}

export function holdsRecords(store: TickStore): store is RecordStore {
  return typeof (store as Partial<RecordStore>).swap === 'function';
}

export function damagedRecord(key: string, place: string, found: unknown): Error {
  return new Error(
    `The record ${show(key)} in ${place} is damaged, or is from a later version of rxtick: found ${show(found)}. Upgrade rxtick, or remove the record by hand`,
  );
}
