export type { RedisClient } from './RedisClient.js';
export { redisStore } from './redisStore.js';
