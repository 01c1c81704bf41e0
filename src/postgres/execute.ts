import { createTable, type Statement, type Table } from './statements.js';

/**
 * A `Pool` of `pg`, or a `Client` that is not inside a transaction.
 *
 * @example
 * const pool: PostgresPool = new pg.Pool({ connectionString });
 */
export interface PostgresPool {
  query(text: string, values?: unknown[]): Promise<{ rows: unknown[] }>;
}

const UNDEFINED_TABLE = '42P01';
const INSUFFICIENT_PRIVILEGE = '42501';
/** How a lost race ends where the isolation level is above `read committed`, and a deadlock with somebody else's work. */
const LOST_RACE = ['40001', '40P01'];
const ATTEMPTS = 10;

const codeOf = (error: unknown): string => String((error as { code?: unknown } | undefined)?.code);

/** Gives the rows of a statement. It creates the table if that is missing, and tries again after a lost race. */
export async function execute(pool: PostgresPool, { table, text }: Statement, values: unknown[][]): Promise<unknown[]> {
  for (let attempt = 1; ; attempt++) {
    try {
      return (await pool.query(text, values)).rows;
    } catch (error) {
      if (attempt === ATTEMPTS) throw error;
      // Only when it proves to be missing, so a role that may not create a table can use one that was made for it.
      if (codeOf(error) === UNDEFINED_TABLE) await create(pool, table);
      else if (!LOST_RACE.includes(codeOf(error))) throw error;
    }
  }
}

/** Whether a statement failed in a way that the other rows of its batch may escape: bad data, a constraint, a race, a trigger. */
export function isAboutOneRow(error: unknown): boolean {
  return /^(22|23|40|P0)...$/.test(codeOf(error));
}

async function create(pool: PostgresPool, table: Table): Promise<void> {
  try {
    await pool.query(createTable(table));
  } catch (cause) {
    if (codeOf(cause) !== INSUFFICIENT_PRIVILEGE) throw cause;
    const { name, columns } = table;
    const message = `The table ${name} is missing, and this role may not create it (${(cause as Error).message}). Grant the role CREATE on the schema, or have the owner run: CREATE TABLE ${name} (${columns}); GRANT SELECT, INSERT, UPDATE, DELETE ON ${name} TO <role>`;
    throw Object.assign(new Error(message, { cause }), { code: INSUFFICIENT_PRIVILEGE });
  }
}
