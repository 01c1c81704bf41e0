import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Cache } from '../base/Cache.js';
import { Queue } from '../base/Queue.js';
import { refuse } from '../base/ScheduleError.js';
import type { RecordStore } from '../stores/RecordStore.js';
import type { StoreCall } from '../stores/StoreCall.js';
import { storeOver } from '../stores/storeOver.js';
import { oneByOne, type Transport } from '../stores/Transport.js';
import { advanceMark, deleteMark, getMark } from './files/marks.js';
import { swapRecord } from './files/records.js';

/** Node works on four files at a time, so more than a few calls at once would only wait. */
const MAX_REQUESTS = 16;
/** A call has one file open at most. This bounds all calls of the process, also those that a user makes directly. */
const MAX_AT_ONCE = 64;

const transports = new Cache<string, Transport<StoreCall>>(1000);

/**
 * Keeps marks and records in a folder, which it makes if need be. The processes of one machine can share the folder, and what
 * the store has confirmed survives a crash.
 *
 * @example
 * const store = fileStore('/var/lib/my-app/jobs');
 * resumeTick(store, 'report', '@daily').pipe(timeoutExhaust(report, { lease: lease(store, 'report') }));
 */
export function fileStore(dir: string | URL): RecordStore {
  if (!(dir instanceof URL) && (typeof dir !== 'string' || !dir)) refuse('dir', dir, "must be a folder's path");
  const root = dir instanceof URL ? fileURLToPath(dir) : resolve(dir);
  const send = (call: StoreCall): Promise<unknown> => whenThereIsRoom(() => perform(root, call));
  return storeOver(transports.get(root) ?? transports.keep(root, oneByOne(send, MAX_REQUESTS)));
}

function perform(root: string, call: StoreCall): Promise<unknown> {
  switch (call.method) {
    case 'get':
      return getMark(root, call.key);
    case 'advance':
      return advanceMark(root, call.key, call.scheduledAt);
    case 'delete':
      return deleteMark(root, call.key);
    case 'swap':
      return swapRecord(root, call);
  }
}

const waiting = new Queue<() => void>();
let working = 0;

async function whenThereIsRoom<T>(action: () => Promise<T>): Promise<T> {
  if (working < MAX_AT_ONCE) working++;
  else await new Promise<void>((start) => waiting.push(start));
  try {
    return await action();
  } finally {
    if (waiting.size > 0) waiting.shift()();
    else working--;
  }
}
