// The store of service.js. Each client gives up on a connection that has gone silent, and then makes a new one.
import { postgresStore } from 'rxtick/postgres';
import { redisStore } from 'rxtick/redis';

const logError = (error) => console.error(`The store's connection failed: ${error.message || error.code}`);

/** With no URL there is no store, and the jobs keep their state in memory. */
export async function connect(url) {
  if (url === undefined) return { store: undefined, disconnect() {} };

  if (/^rediss?:/.test(url)) {
    const { Redis } = await import('ioredis');
    const client = new Redis(url, { socketTimeout: 5000, autoResendUnfulfilledCommands: false }).on('error', logError);
    return { store: redisStore(client), disconnect: () => client.disconnect() };
  }

  if (/^postgres(ql)?:/.test(url)) {
    const { Pool } = await import('pg');
    const timeouts = { query_timeout: 5000, connectionTimeoutMillis: 5000 };
    const pool = new Pool({ connectionString: url, max: 2, ...timeouts }).on('error', logError);
    return { store: postgresStore(pool), disconnect: () => pool.end() };
  }

  console.error('The URL of the store must start with redis:// or postgres://');
  process.exit(2);
}
