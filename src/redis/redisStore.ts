import { damagedRecord, type RecordStore } from '../stores/RecordStore.js';
import type { StoreCall } from '../stores/StoreCall.js';
import { storeOver } from '../stores/storeOver.js';
import { damagedMark, escapeKey } from '../stores/TickStore.js';
import { type Outcome, sendInGroups, sharedByClient, type Transport } from '../stores/Transport.js';
import { Keyspace } from './Keyspace.js';
import { checkClient, evaluatorOf, type RedisClient } from './RedisClient.js';
import { MARKS, RECORDS } from './scripts.js';

const MARK_PREFIX = 'rxtick:mark:';
const RECORD_PREFIX = 'rxtick:record:';

/**
 * Keeps marks and records in Redis 5 or later, as the strings `rxtick:mark:<key>` and `rxtick:record:<key>`. You connect and
 * close the client.
 *
 * @example
 * const client = new Redis(url, { socketTimeout: 10_000 }).on('error', console.error);
 * wallClockTick('@daily').pipe(timeoutExhaust(report, { lease: lease(redisStore(client), 'report') }));
 */
export function redisStore(client: RedisClient): RecordStore {
  checkClient(client);
  return storeOver(transportOf(client));
}

const transportOf = sharedByClient((client: RedisClient): Transport<StoreCall> => {
  const evaluate = evaluatorOf(client);
  const keyspace = new Keyspace(evaluate, MARK_PREFIX);

  async function runScript(calls: StoreCall[]): Promise<Outcome[]> {
    const [script, prefix] = calls[0]!.method === 'swap' ? [RECORDS, RECORD_PREFIX] : [MARKS, MARK_PREFIX];
    const keys = calls.map(({ key }) => prefix + escapeKey(key));
    const replies = (await evaluate(script, keys, calls.flatMap(argumentsOf))) as unknown[];
    return calls.map((call, index) => readReply(call, String(replies[index])));
  }

  return {
    // Redis serves nobody else while a script runs, and one of this size takes a few milliseconds.
    batchSize: 200,
    maxRequests: 4,
    send(calls) {
      const isTogether = calls.length > 1 && keyspace.takesManyKeys();
      return sendInGroups(calls, (call, index) => (isTogether ? call.method === 'swap' : index), runScript);
    },
  };
});

function argumentsOf(call: StoreCall): string | string[] {
  if (call.method === 'swap') return [call.expected, call.next].map((text) => (text === undefined ? '' : `=${text}`));
  return call.method === 'advance' ? String(call.scheduledAt) : call.method;
}

function readReply(call: StoreCall, reply: string): Outcome {
  const body = reply.slice(1);
  if (reply[0] === '?')
    return { error: (call.method === 'swap' ? damagedRecord : damagedMark)(call.key, 'Redis', body) };
  if (call.method === 'advance') return { value: !reply || call.scheduledAt > Number(body) };
  if (!reply) return { value: undefined };
  if (call.method !== 'swap') return { value: Number(body) };
  if (reply === '+') return { value: { text: call.next, age: 0 } };
  const colon = body.indexOf(':');
  return { value: { text: body.slice(colon + 1), age: Number(body.slice(0, colon)) } };
}
