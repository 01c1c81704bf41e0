// These need a server, so the integration tests call them.
export const onPostgres = 'test/integration/stores.test.ts';
export const onRedis = 'test/integration/stores.test.ts';
export const start = 'test/integration/bullmq.test.ts';
