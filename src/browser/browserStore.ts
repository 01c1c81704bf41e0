import { systemClock } from '../clock/systemClock.js';
import { damagedRecord, type RecordStore, type StoredRecord } from '../stores/RecordStore.js';
import { type MarkCall, replaces, type StoreCall, type SwapCall } from '../stores/StoreCall.js';
import { storeOver } from '../stores/storeOver.js';
import { damagedMark } from '../stores/TickStore.js';
import { type Outcome, outcomeOf, sendInGroups } from '../stores/Transport.js';

const MARKS = 'rxtick';
/** A database of its own: a second object store in the first needs a new version, which tabs with older code cannot open. */
const RECORDS = 'rxtick-records';

/**
 * Keeps marks and records in IndexedDB, where the tabs and workers of one origin share them. Its transactions are atomic
 * between tabs, which `localStorage` is not.
 *
 * @example
 * wallClockTick('1m').pipe(timeoutExhaust(sync, { lease: lease(browserStore(), 'sync') })); // one tab does the work
 */
export function browserStore(): RecordStore {
  const marks = new Database(MARKS, 'marks');
  const records = new Database(RECORDS, 'records');
  return storeOver({
    batchSize: 250,
    maxRequests: 2,
    send: (calls) =>
      sendInGroups(
        calls,
        ({ method }) => method === 'swap',
        (group, isSwap) =>
          isSwap ? records.transact(group as SwapCall[], swapRecord) : marks.transact(group as MarkCall[], serveMark),
      ),
  });
}

/** What a key holds: one value, or none. `getAll` gives this, and `get` cannot tell a stored `undefined` from none. */
type Entry = unknown[];

/** Answers a call. It may `write` what the key is to hold. */
type Serve<C> = (call: C, found: Entry, write: (entry: Entry) => void) => unknown;

const serveMark: Serve<MarkCall> = (call, found, write) => {
  if (call.method === 'delete') return write([]);
  if (!found.every(Number.isFinite)) throw damagedMark(call.key, `the IndexedDB database "${MARKS}"`, found[0]);
  const mark = found[0] as number | undefined;
  if (call.method === 'get') return mark;
  const raises = call.scheduledAt > (mark ?? -Infinity);
  if (raises) write([call.scheduledAt]);
  return raises;
};

interface RecordValue {
  text: string;
  writtenAt: number;
}

const isRecordValue = (value: unknown): value is RecordValue =>
  typeof (value as RecordValue | undefined)?.text === 'string' && Number.isFinite((value as RecordValue).writtenAt);

const swapRecord: Serve<SwapCall> = (call, found, write): StoredRecord | undefined => {
  if (!found.every(isRecordValue)) throw damagedRecord(call.key, `the IndexedDB database "${RECORDS}"`, found[0]);
  // The wall clock is the only one that tabs share.
  const now = systemClock.now();
  let [record] = found;
  if (replaces(call, record?.text)) {
    record = call.next === undefined ? undefined : { text: call.next, writtenAt: now };
    write(record ? [record] : []);
  }
  return record && { text: record.text, age: Math.max(now - record.writtenAt, 0) };
};

/** An IndexedDB database with one object store. It is opened when it is first needed. */
class Database {
  private connection: Promise<IDBDatabase> | undefined;

  constructor(
    private readonly name: string,
    private readonly storeName: string,
  ) {}

  /** Serves the calls in one transaction, and resolves once that has committed. */
  async transact<C extends StoreCall>(calls: C[], serve: Serve<C>): Promise<Outcome[]> {
    const database = await (this.connection ??= this.connect()).catch((error: unknown) => {
      this.connection = undefined;
      throw error;
    });
    const mode = calls.every(onlyReads) ? 'readonly' : 'readwrite';
    const transaction = database.transaction(this.storeName, mode, { durability: 'strict' });
    const objects = transaction.objectStore(this.storeName);
    // All reads are queued before the first write, so a second call on a key has to find the write here.
    const written = new Map<string, Entry>();
    const outcomes: Outcome[] = [];

    for (const call of calls) {
      const { key } = call;
      const request = objects.getAll(key);
      const write = (entry: Entry): void => {
        if (entry.length > 0) objects.put(entry[0], key);
        else objects.delete(key);
        written.set(key, entry);
      };
      request.onsuccess = () => outcomes.push(outcomeOf(() => serve(call, written.get(key) ?? request.result, write)));
    }
    return new Promise((resolve, reject) => {
      transaction.oncomplete = () => resolve(outcomes);
      transaction.onabort = () => reject(transaction.error ?? new Error('IndexedDB aborted the transaction'));
    });
  }

  private connect(): Promise<IDBDatabase> {
    return new Promise((resolve, reject) => {
      const request = indexedDB.open(this.name, 1);
      request.onupgradeneeded = () => request.result.createObjectStore(this.storeName);
      request.onerror = () => reject(request.error!);
      request.onsuccess = () => {
        const database = request.result;
        // Site data was cleared, or another tab wants to upgrade or delete the database.
        database.onclose = database.onversionchange = () => {
          database.close();
          this.connection = undefined;
        };
        resolve(database);
      };
    });
  }
}

function onlyReads(call: StoreCall): boolean {
  return call.method === 'get' || (call.method === 'swap' && call.next === call.expected);
}
