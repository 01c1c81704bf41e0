// These need a server, so the integration tests call them.
export const reportJob = 'test/integration/leases.test.ts';
export const onPostgres = 'test/integration/stores.test.ts';
export const onRedis = 'test/integration/stores.test.ts';
export const onNodeRedis = 'test/integration/stores.test.ts';
export const start = 'test/integration/bullmq.test.ts';
