import { checkVersion } from '../base/checkVersion.js';
import { refuse } from '../base/ScheduleError.js';

/**
 * A client or cluster of `ioredis`, or of `redis`.
 *
 * @example
 * const client: RedisClient = new Redis(url);
 */
export interface RedisClient {
  eval(script: string, ...rest: never[]): unknown;
}

export type Evaluate = (script: string, keys: string[], args: string[]) => Promise<unknown>;

interface NodeRedisCluster {
  sendCommand(firstKey: string | undefined, isReadonly: boolean, args: string[]): unknown;
}

export function checkClient(client: RedisClient): void {
  if (typeof client?.eval !== 'function')
    refuse('client', typeof client, 'must be a client of ioredis or redis; if it is a promise, await it');
  if ('send_command' in client && !('connect' in client)) checkVersion('rxtick/redis', 'redis', '3 or older', '4');
}

/** Always `EVAL`, never `EVALSHA`: a restart or a failover empties the server's cache of scripts. */
export function evaluatorOf(client: RedisClient): Evaluate {
  const evaluate = (script: string, keys: string[], args: string[]): unknown => {
    if ('defineCommand' in client) return client.eval(script, ...([keys.length, ...keys, ...args] as never[]));
    if (!isNodeRedisCluster(client)) return client.eval(script, { keys, arguments: args } as never);
    // The `eval` of redis 4 overlooks the key, and sends the script to a node at random.
    return client.sendCommand(keys[0], false, ['EVAL', script, `${keys.length}`, ...keys, ...args]);
  };
  return async (script, keys, args) => await evaluate(script, keys, args);
}

function isNodeRedisCluster(client: object): client is NodeRedisCluster {
  return 'getSlotMaster' in client;
}
