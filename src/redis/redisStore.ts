import { checked, damagedMark, escapeKey, readMark, type TickStore } from '../stores/TickStore.js';
import { refuse } from '../base/ScheduleError.js';

/** A client or cluster of `ioredis`, or of `redis`. */
export interface RedisClient {
  eval(script: string, ...rest: never[]): unknown;
}

const PREFIX = 'rxtick:mark:';

/** Gives what was there before, as a list of one or none. With an argument, raises a sound mark to that. */
const READ_AND_RAISE = `
local mark = redis.pcall('GET', KEYS[1])
if type(mark) == 'table' then return mark.err:find('WRONGTYPE') and { 'a value of another type' } or mark end
local sound = not mark or (mark:match('^%-?%d+$') or mark:match('^%-?%d+%.%d+$')) and tonumber(mark) > -math.huge
if ARGV[1] and sound and (not mark or tonumber(mark) < tonumber(ARGV[1])) then redis.call('SET', KEYS[1], ARGV[1]) end
return mark and { mark } or {}`;

/**
 * Marks in Redis, as the strings `rxtick:mark:<key>`. The caller connects and closes the client.
 *
 * @example
 * const client = new Redis().on('error', console.error);
 * wallClockTick('@daily').pipe(claimTick(redisStore(client), 'report'));
 */
export function redisStore(client: RedisClient): TickStore {
  if (typeof client?.eval !== 'function')
    refuse('client', typeof client, 'must be a client of ioredis or redis; if it is a promise, await it');
  const isIoredis = 'defineCommand' in client;

  function run(script: string, key: string, ...args: string[]): unknown {
    const name = PREFIX + escapeKey(key);
    return client.eval(script, ...((isIoredis ? [1, name, ...args] : [{ keys: [name], arguments: args }]) as never[]));
  }

  async function markBefore(key: string, ...raiseTo: string[]): Promise<number | undefined> {
    const [text] = ((await run(READ_AND_RAISE, key, ...raiseTo)) as unknown[]).map(String);
    const mark = readMark(text ?? '');
    if (text !== undefined && mark === undefined) throw damagedMark(key, 'Redis', text);
    return mark;
  }

  return checked({
    get: markBefore,
    advance: async (key, scheduledAt) => scheduledAt > ((await markBefore(key, String(scheduledAt))) ?? -Infinity),
    delete: async (key) => void (await run("return redis.call('DEL', KEYS[1])", key)),
  });
}
