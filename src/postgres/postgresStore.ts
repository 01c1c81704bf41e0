import { refuse } from '../base/ScheduleError.js';
import type { RecordStore } from '../stores/RecordStore.js';
import type { StoreCall } from '../stores/StoreCall.js';
import { storeOver } from '../stores/storeOver.js';
import { sharedByClient, type Transport } from '../stores/Transport.js';
import type { PostgresPool } from './execute.js';
import { sendBatch } from './sendBatch.js';

/**
 * Keeps marks and records in PostgreSQL 12 or later, in the tables `rxtick_marks` and `rxtick_records`. It creates each table
 * when it first needs it. You own the pool. Listen for its `error` event, or a lost connection ends the process.
 *
 * @example
 * const pool = new pg.Pool({ query_timeout: 10_000, connectionTimeoutMillis: 10_000 }).on('error', console.error);
 * wallClockTick('@daily').pipe(timeoutExhaust(report, { lease: lease(postgresStore(pool), 'report') }));
 */
export function postgresStore(pool: PostgresPool): RecordStore {
  if (typeof pool?.query !== 'function') refuse('pool', typeof pool, 'must be a Pool of pg');
  return storeOver(transportOf(pool));
}

const transportOf = sharedByClient((pool: PostgresPool): Transport<StoreCall> => ({
  // A larger batch saves the server nothing. It keeps more runs half done here, which costs garbage collection.
  batchSize: 250,
  maxRequests: 4,
  send: (calls) => sendBatch(pool, calls),
}));
