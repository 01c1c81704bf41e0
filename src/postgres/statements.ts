// Each statement serves many keys. $1 is the list of keys, and $2 and $3 are lists that go with it. The result has a row for
// each key that was found or changed.
//
// - A statement is a transaction of its own, and locks its rows in the order of `id`. So two batches cannot deadlock.
// - Rows are found by a subquery for each key, because for a join the planner may choose to read the whole table.
// - Results are text, which `binary: true` and a user's type parsers leave alone.

export interface Table {
  name: string;
  columns: string;
}

export interface Statement {
  table: Table;
  text: string;
}

const MARKS: Table = {
  name: 'rxtick_marks',
  columns: 'id bytea PRIMARY KEY, key text NOT NULL, mark double precision NOT NULL',
};
const RECORDS: Table = {
  name: 'rxtick_records',
  columns: 'id bytea PRIMARY KEY, key text NOT NULL, value text NOT NULL, written_at timestamptz NOT NULL',
};

/** `id` is a hash, because an index cannot hold a long key. */
function calls(lists: string, names: string): string {
  return `(SELECT sha256(convert_to(key, 'UTF8')) AS id, * FROM unnest(${lists}) AS given (${names}) ORDER BY 1) AS call`;
}

const KEYS = calls('$1::text[]', 'key');
const SWAPS = calls('$1::text[], $2::text[], $3::text[]', 'key, expected, next');
const EXPECTED_RECORDS = `${SWAPS}, LATERAL (
  SELECT FROM rxtick_records WHERE id = call.id AND value = call.expected AND isfinite(written_at) FOR UPDATE) AS found`;

export const GET_MARKS: Statement = {
  table: MARKS,
  text: `SELECT call.key, mark::text FROM ${KEYS}, LATERAL (SELECT mark FROM rxtick_marks WHERE id = call.id LIMIT 1) AS found`,
};

export const ADVANCE_MARKS: Statement = {
  table: MARKS,
  text: `
    INSERT INTO rxtick_marks AS stored (id, key, mark)
    SELECT id, key, mark FROM ${calls('$1::text[], $2::float8[]', 'key, mark')}
    ON CONFLICT (id) DO UPDATE SET key = excluded.key, mark = excluded.mark
    WHERE stored.mark < excluded.mark AND stored.mark > '-Infinity'
    RETURNING key`,
};

export const DELETE_MARKS: Statement = {
  table: MARKS,
  text: `
    DELETE FROM rxtick_marks WHERE id = ANY (ARRAY(
      SELECT id FROM ${KEYS}, LATERAL (SELECT FROM rxtick_marks WHERE id = call.id FOR UPDATE) AS found))`,
};

export const GET_RECORDS: Statement = {
  table: RECORDS,
  text: `
    SELECT call.key, value, (date_part('epoch', clock_timestamp()) - date_part('epoch', written_at))::text AS seconds
    FROM ${KEYS}, LATERAL (SELECT value, written_at FROM rxtick_records WHERE id = call.id LIMIT 1) AS found`,
};

export const CREATE_RECORDS: Statement = {
  table: RECORDS,
  text: `
    INSERT INTO rxtick_records (id, key, value, written_at) SELECT id, key, next, clock_timestamp() FROM ${SWAPS}
    ON CONFLICT (id) DO NOTHING
    RETURNING key`,
};

/** The rows exist and are locked, so this always updates. */
export const REPLACE_RECORDS: Statement = {
  table: RECORDS,
  text: `
    INSERT INTO rxtick_records (id, key, value, written_at) SELECT id, key, next, clock_timestamp() FROM ${EXPECTED_RECORDS}
    ON CONFLICT (id) DO UPDATE SET key = excluded.key, value = excluded.value, written_at = excluded.written_at
    RETURNING key`,
};

export const REMOVE_RECORDS: Statement = {
  table: RECORDS,
  text: `DELETE FROM rxtick_records WHERE id = ANY (ARRAY(SELECT id FROM ${EXPECTED_RECORDS})) RETURNING key`,
};

/**
 * `IF NOT EXISTS` alone fails when two sessions run it at once. Statements that are sent together are one transaction, which
 * holds the lock, also behind PgBouncer. The lock's number is "rxtick" in ASCII.
 */
export function createTable({ name, columns }: Table): string {
  return `SELECT pg_advisory_xact_lock(125861674705771); CREATE TABLE IF NOT EXISTS ${name} (${columns})`;
}
