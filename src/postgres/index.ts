export type { PostgresPool } from './execute.js';
export { postgresStore } from './postgresStore.js';
