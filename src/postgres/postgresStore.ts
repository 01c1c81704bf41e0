import { checked, damagedMark, escapeKey, type TickStore } from '../stores/TickStore.js';
import { refuse } from '../base/ScheduleError.js';

/** A `Pool` of `pg`, or a `Client` that is not inside a transaction. */
export interface PostgresPool {
  query(text: string, values?: unknown[]): Promise<{ rows: unknown[] }>;
}

const UNDEFINED_TABLE = '42P01';
/** How a lost race ends where the isolation level is above `read committed`. */
const SERIALIZATION_FAILURE = '40001';
const ATTEMPTS = 10;

// `IF NOT EXISTS` alone fails when two sessions run it at once. Statements sent together are one transaction, which holds
// the lock. Its number is "rxtick" in ASCII.
const CREATE = `
  SELECT pg_advisory_xact_lock(125861674705771);
  CREATE TABLE IF NOT EXISTS rxtick_marks (id bytea PRIMARY KEY, key text NOT NULL, mark double precision NOT NULL)`;

// By hash, because an index cannot hold a long key.
const ID = "sha256(convert_to($1, 'UTF8'))";
const GET = `SELECT mark FROM rxtick_marks WHERE id = ${ID}`;
const DELETE = `DELETE FROM rxtick_marks WHERE id = ${ID}`;
const ADVANCE = `
  INSERT INTO rxtick_marks AS stored (id, key, mark) VALUES (${ID}, $1, $2)
  ON CONFLICT (id) DO UPDATE SET mark = excluded.mark WHERE stored.mark < excluded.mark AND stored.mark > '-Infinity'
  RETURNING 1`;

/**
 * Marks in the PostgreSQL table `rxtick_marks`, which is created if it is missing. The caller owns the pool.
 *
 * @example
 * const pool = new pg.Pool({ statement_timeout: 5000 }).on('error', console.error); // or a lost connection ends the process
 * wallClockTick('@daily').pipe(claimTick(postgresStore(pool), 'report'));
 */
export function postgresStore(pool: PostgresPool): TickStore {
  if (typeof pool?.query !== 'function') refuse('pool', typeof pool, 'must be a Pool of pg');

  async function query(text: string, key: string, ...values: unknown[]): Promise<unknown[]> {
    for (let attempt = 1; ; attempt++) {
      try {
        return (await pool.query(text, [escapeKey(key), ...values])).rows;
      } catch (error) {
        const { code } = error as { code?: string };
        if (attempt === ATTEMPTS || (code !== UNDEFINED_TABLE && code !== SERIALIZATION_FAILURE)) throw error;
        // Only when it proves to be missing, so a role that may not create a table can use one made for it.
        if (code === UNDEFINED_TABLE) await pool.query(CREATE);
      }
    }
  }

  async function get(key: string): Promise<number | undefined> {
    const [row] = (await query(GET, key)) as { mark: unknown }[];
    const mark = row && Number(row.mark ?? NaN);
    if (row && !Number.isFinite(mark)) throw damagedMark(key, 'the table rxtick_marks', row.mark);
    return mark;
  }

  return checked({
    get,
    async advance(key, scheduledAt) {
      const raised = (await query(ADVANCE, key, scheduledAt)).length > 0;
      // A damaged mark is never raised, and must not pass for a later one.
      if (!raised) await get(key);
      return raised;
    },
    delete: async (key) => void (await query(DELETE, key)),
  });
}
