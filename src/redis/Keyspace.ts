import type { Evaluate } from './RedisClient.js';

/** With two shards, the chance that all of these land on one is 1 in 2³¹. */
const PROBE_KEYS = 32;
/** A probe that fails, perhaps only for an outage, is repeated after this many batches. */
const PROBE_EVERY = 100;

const SET_ALL = "for _, key in ipairs(KEYS) do redis.call('SET', key, '0', 'PX', 60000) end";
const REMOVE = "return redis.call('DEL', KEYS[1])";

/**
 * Finds out whether one script may be given many keys. A cluster refuses that. A sharding proxy is worse: it runs the script
 * on the first key's shard, where the other keys are missing. So the probe sets keys together and removes them one by one.
 */
export class Keyspace {
  private isWhole = false;
  private batches = 0;

  constructor(
    private readonly evaluate: Evaluate,
    private readonly prefix: string,
  ) {}

  /** It is false until a probe has shown otherwise, so no call waits for one. */
  takesManyKeys(): boolean {
    if (!this.isWhole && this.batches++ % PROBE_EVERY === 0) this.probe().catch(() => {});
    return this.isWhole;
  }

  private async probe(): Promise<void> {
    const keys = Array.from({ length: PROBE_KEYS }, () => `${this.prefix}rxtick:probe:${Math.random()}`);
    await this.evaluate(SET_ALL, keys, []);
    const removed = await Promise.all(keys.map((key) => this.evaluate(REMOVE, [key], [])));
    this.isWhole = removed.every((count) => Number(count) === 1);
  }
}
