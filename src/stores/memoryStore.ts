import { checkOptions } from '../base/checks.js';
import type { SchedulerOptions } from '../clock/Clock.js';
import { clockOf } from '../clock/clockOf.js';
import type { RecordStore, StoredRecord } from './RecordStore.js';
import { replaces, type StoreCall, type SwapCall } from './StoreCall.js';
import { storeOver } from './storeOver.js';

/**
 * Keeps marks and records in this process's memory. Use it in tests, or to share them among the pipelines of one process.
 * Records age on the monotonic clock of `scheduler`.
 *
 * @example
 * wallClockTick('1m').pipe(claimTick(memoryStore(), 'sync'));
 */
export function memoryStore(options: SchedulerOptions = {}): RecordStore {
  checkOptions('memoryStore', options, []);
  const marks = new Map<string, number>();
  const records = new Map<string, { text: string; writtenAt: number }>();

  function swap(call: SwapCall): StoredRecord | undefined {
    const { key, next } = call;
    const now = clockOf(options.scheduler).monotonic.now();
    if (replaces(call, records.get(key)?.text)) {
      if (next === undefined) records.delete(key);
      else records.set(key, { text: next, writtenAt: now });
    }
    const record = records.get(key);
    return record && { text: record.text, age: Math.max(Math.floor(now - record.writtenAt), 0) };
  }

  function perform(call: StoreCall): unknown {
    switch (call.method) {
      case 'get':
        return marks.get(call.key);
      case 'advance': {
        const raises = call.scheduledAt > (marks.get(call.key) ?? -Infinity);
        if (raises) marks.set(call.key, call.scheduledAt);
        return raises;
      }
      case 'delete':
        return void marks.delete(call.key);
      case 'swap':
        return swap(call);
    }
  }

  return storeOver({
    batchSize: 1000,
    maxRequests: 2,
    send: (calls) => Promise.resolve(calls.map((call) => ({ value: perform(call) }))),
  });
}
