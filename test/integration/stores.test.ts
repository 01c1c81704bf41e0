import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Redis } from 'ioredis';
import pg from 'pg';
import { count, filter, firstValueFrom, from, lastValueFrom, mergeMap, of } from 'rxjs';
import { at, claimTick, lease, okValues, resumeTick, sleep, timeoutExhaust, wallClockTick } from 'rxtick';
import { postgresStore } from 'rxtick/postgres';
import { redisStore } from 'rxtick/redis';
import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { systemClock } from '../../src/clock/systemClock.js';
import { dispatcherOf } from '../../src/stores/Dispatcher.js';
import { runNode, startNode } from '../support/runNode.js';
import { batchContract, fixture, recordContract, recordFixture, storeContract } from '../support/storeContract.js';
import { connect } from './support/connect.js';
import { manualExample } from './support/manualExample.js';
import { startProxy } from './support/proxy.js';
import { startAll, startRedis } from './support/servers.js';

let servers;
const folder = mkdtempSync(join(tmpdir(), 'rxtick-'));
const serverOf = (kind) => servers.of(kind);
const placeOf = (kind) => (kind === 'file' ? folder : `${serverOf(kind).port}`);
const until = (condition) => vi.waitUntil(condition, { timeout: 60_000 });

async function connectForTest(kind) {
  const connection = await connect(kind, placeOf(kind));
  onTestFinished(connection.close);
  return connection;
}

beforeAll(async () => void (servers = await startAll()));
afterAll(() => Promise.all([servers?.dispose(), rmSync(folder, { recursive: true })]));

describe.each(['ioredis', 'redis', 'ioredis cluster', 'redis cluster'])('redisStore on %s', (kind) => {
  let connection;
  beforeAll(async () => (connection = await connect(kind, placeOf(kind))).close);
  const damagesOf = (prefix, values) => [
    ...values.map((value) => (key) => connection.client.set(prefix + key, value)),
    async (key) => {
      await connection.client.del(prefix + key);
      await connection.client[kind.startsWith('redis') ? 'lPush' : 'lpush'](prefix + key, '1');
    },
  ];
  const damages = damagesOf('rxtick:mark:', [
    '',
    'soon',
    '0x0',
    '-inf',
    ' 1',
    '1.',
    '9'.repeat(400),
    `-${'9'.repeat(400)}`,
  ]);

  storeContract(() => connection.store, {
    damages,
    plant: () => connection.client.set(fixture.redis.name, fixture.redis.value),
    expectFixture: async () => expect(await connection.client.get(fixture.redis.name)).toBe(fixture.redis.value),
  });
  recordContract(() => connection.store, {
    damages: damagesOf('rxtick:record:', ['', 'a', '2:1:a', '1:soon:a']),
    plant: () => connection.client.set(recordFixture.redis.name, recordFixture.redis.value),
  });
  batchContract(() => connection.store, damages.at(-1));
});

describe('redisStore', () => {
  async function connectAlone(options) {
    const server = await startRedis();
    const client = new Redis({ host: '127.0.0.1', port: server.port, ...options }).on('error', () => {});
    onTestFinished(() => (client.disconnect(), server.dispose()));
    return { client, store: redisStore(client) };
  }

  it('does not call a mark damaged that it may not read', async () => {
    const { client, store } = await connectAlone();
    await client.acl('SETUSER', 'default', '-get');
    await expect(store.get('job')).rejects.toThrow(/can't run this command|NOPERM|no permissions/);
  });

  it("gives no negative age when the server's clock has been set back", async () => {
    const { client, store } = await connectForTest('ioredis');
    await client.set('rxtick:record:early', `1:${Date.now() + 3_600_000}:a`);
    expect(await store.swap('early')).toEqual({ text: 'a', age: 0 });
  });

  it('lets the client see that a failover has made its server read-only', async () => {
    const seen = [];
    const { client, store } = await connectAlone({ reconnectOnError: ({ message }) => void seen.push(message) });
    await client.replicaof('127.0.0.1', serverOf('redis').port);
    await expect(store.advance('job', 1)).rejects.toThrow(/READONLY/);
    await expect(store.swap('job', undefined, 'a')).rejects.toThrow(/READONLY/);
    expect(seen).toEqual(Array(2).fill(expect.stringContaining('READONLY')));
  });

  it("sends a crowd in few scripts, under the client's prefix, and needs no cache of scripts", async () => {
    const { client, store } = await connectAlone({ keyPrefix: 'app:' });
    expect(await countRuns(2000, (key) => claimed(store, `first ${key}`))).toBe(2000);
    await client.script('FLUSH');
    await client.config('RESETSTAT');
    expect(await countRuns(2000, (key) => claimed(store, `second ${key}`))).toBe(2000);
    expect(Number(/cmdstat_eval:calls=(\d+)/.exec(await client.info('commandstats'))[1])).toBeLessThan(100);
    expect([(await client.keys('app:rxtick:mark:*')).length, await client.dbsize()]).toEqual([4000, 4000]);
  });
});

it('keeps keys on their own shards behind a proxy that sends a script to the shard of its first key', async () => {
  const shards = [1, 2].map((db) => new Redis({ host: '127.0.0.1', port: serverOf('redis').port, db }));
  onTestFinished(() => shards.forEach((shard) => shard.disconnect()));
  const shardOf = (name) => shards[name.charCodeAt(name.length - 1) % 2];
  const store = redisStore({
    defineCommand() {},
    eval: (script, count, ...rest) => shardOf(rest[0]).eval(script, count, ...rest),
  });
  expect(await countRuns(2000, (key) => claimed(store, `${key}`))).toBe(2000);
  expect(await Promise.all(Array.from({ length: 2000 }, (_, key) => store.get(`${key}`)))).toEqual(Array(2000).fill(1));
});

const claimed = (store, key) => of({ scheduledAt: 1 }).pipe(claimTick(store, key));
const countRuns = (keys, pipelineOf) =>
  lastValueFrom(
    from(Array(keys).keys()).pipe(
      mergeMap((key) => pipelineOf(key)),
      count(),
    ),
  );

describe.each([
  ['pg', {}],
  ['pg', { binary: true }],
  ['pgbouncer', {}],
])('postgresStore on %s with %o', (kind, options) => {
  let pool;
  beforeAll(() => {
    pool = new pg.Pool({ host: '127.0.0.1', port: serverOf(kind).port, user: 'postgres', ...options });
    return () => pool.end();
  });
  const open = () => postgresStore(pool);
  const plant = (table, { postgres }) => pool.query([`DROP TABLE IF EXISTS ${table}`, ...postgres].join(';'));
  const update = (table, column) => (value) => (key) =>
    pool.query(`UPDATE ${table} SET ${column} = $1 WHERE key = $2`, [value, key]);
  const damages = ['NaN', 'Infinity', '-Infinity'].map(update('rxtick_marks', 'mark'));

  storeContract(open, {
    damages,
    plant: () => plant('rxtick_marks', fixture),
    async expectFixture() {
      const { rows } = await pool.query('SELECT rxtick_marks::text AS row FROM rxtick_marks');
      await plant('rxtick_marks', fixture);
      expect(rows).toEqual((await pool.query('SELECT rxtick_marks::text AS row FROM rxtick_marks')).rows);
    },
  });
  recordContract(open, {
    damages: ['infinity', '-infinity'].map(update('rxtick_records', 'written_at')),
    plant: () => plant('rxtick_records', recordFixture),
  });
  batchContract(open, damages[0]);
});

describe('postgresStore', () => {
  let connection;
  beforeAll(async () => (connection = await connect('pg', placeOf('pg'))).close);
  const dropTable = () => connection.client.query('DROP TABLE IF EXISTS rxtick_marks');

  it('names the right that a role lacks, and works with what the error advises', async () => {
    await dropTable();
    await connection.client.query('CREATE ROLE app LOGIN');
    const pool = new pg.Pool({ host: '127.0.0.1', port: serverOf('pg').port, user: 'app', database: 'postgres' });
    onTestFinished(() => pool.end());
    // Before version 15, every role has the right.
    await connection.client.query('REVOKE CREATE ON SCHEMA public FROM PUBLIC');
    const { message } = await postgresStore(pool)
      .advance('job', 1)
      .catch((error) => error);
    expect(message).toContain('CREATE on the schema');
    await connection.client.query(message.split('run: ')[1].replace('<role>', 'app'));
    expect(await postgresStore(pool).advance('job', 1)).toBe(true);
  });

  it('lets the rest of a batch through when the server refuses one row', async () => {
    await connection.store.get('make the table');
    await connection.client.query("ALTER TABLE rxtick_marks ADD CHECK (key <> 'row 3')");
    const errors = [];
    const claim = (key) => claimTick(connection.store, `row ${key}`, { onError: ({ code }) => errors.push(code) });
    expect([await countRuns(9, (key) => of({ scheduledAt: 1 }).pipe(claim(key))), errors]).toEqual([8, ['23514']]);
  });

  it("gives no negative age when the server's clock has been set back", async () => {
    await connection.store.swap('early', undefined, 'a');
    await connection.client.query("UPDATE rxtick_records SET written_at = now() + '1h' WHERE key = 'early'");
    expect(await connection.store.swap('early')).toEqual({ text: 'a', age: 0 });
  });

  it('repeats a swap whose record has become what it expected, just after it was refused', async () => {
    const { client, store } = connection;
    await store.swap('returning', undefined, 'other');
    const query = (...args) => client.query(...args).finally(() => store.swap('returning', 'other', 'a'));
    expect((await postgresStore({ query }).swap('returning', 'a', 'b')).text).toBe('b');
  });

  it('says so when a trigger swallows a write', async () => {
    await connection.store.swap('make the table');
    await connection.client.query(`
      CREATE FUNCTION swallow() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NULL; END';
      CREATE TRIGGER swallow BEFORE INSERT ON rxtick_records
        FOR EACH ROW WHEN (NEW.key = 'swallowed') EXECUTE FUNCTION swallow()`);
    await expect(connection.store.swap('swallowed', undefined, 'a')).rejects.toThrow(
      /"swallowed" was not written.*trigger/,
    );
  });

  it('does not deadlock when replicas send the same keys in opposite orders', async () => {
    const codes = [];
    const watched = ({ client }) => ({
      query: (...args) => client.query(...args).catch((error) => (codes.push(error.code), Promise.reject(error))),
    });
    const connections = await Promise.all([1, 2, 3, 4].map(() => connectForTest('pg')));
    const dispatchers = connections.map((each) => dispatcherOf(postgresStore(watched(each)), systemClock));
    const keys = Array.from({ length: 250 }, (_, i) => `opposite ${i}`);
    const race = (callOf) =>
      Promise.all(
        dispatchers.flatMap((dispatcher, i) =>
          (i % 2 ? keys : keys.toReversed()).map((key) => dispatcher.send({ key, ...callOf(i) }, { timeout: 60_000 })),
        ),
      );
    for (const scheduledAt of [1, 2]) {
      await race(() => ({ method: 'advance', scheduledAt }));
      await race(() => ({ method: 'advance', scheduledAt: scheduledAt + 2 }));
      await race(() => ({ method: 'delete' }));
      for (const [expected, next] of [
        [undefined, 'a'],
        ['a', 'b'],
        ['b', undefined],
      ])
        await race(() => ({ method: 'swap', expected, next }));
    }
    expect(codes).not.toContain('40P01');
  });

  it.each(['pg', 'pgbouncer'])('creates its table once when replicas start together on %s', async (kind) => {
    const replicas = await Promise.all(Array.from({ length: 10 }, () => connectForTest(kind)));
    for (let round = 0; round < 10; round++) {
      await dropTable();
      expect((await Promise.all(replicas.map(({ store }) => store.advance('job', 1)))).filter(Boolean)).toHaveLength(1);
    }
  });

  it.each(['repeatable read', 'serializable'])('loses a race without an error at the level %s', async (level) => {
    const sessions = await Promise.all([1, 2, 3].map(async () => (await connectForTest('pg')).client.connect()));
    onTestFinished(() => sessions.forEach((session) => session.release(true)));
    for (const session of sessions) await session.query(`SET default_transaction_isolation = '${level}'`);
    for (let mark = 0; mark < 20; mark++) {
      const won = await Promise.all(sessions.map((session) => postgresStore(session).advance(level, mark)));
      expect(won.filter(Boolean)).toHaveLength(1);
      const expected = (await connection.store.swap(level))?.text;
      const swaps = sessions.map((session, i) => postgresStore(session).swap(level, expected, `${mark} ${i}`));
      expect(new Set((await Promise.all(swaps)).map(({ text }) => text)).size).toBe(1);
    }
  });
});

describe.each(['ioredis', 'redis cluster', 'pgbouncer'])('a crowd on %s', (kind) => {
  it('starts, and runs each key once over two replicas', async () => {
    const replicas = await Promise.all([1, 2].map(() => connectForTest(kind)));
    const job = (store, key) =>
      resumeTick(store, key, at(1000), { since: 0 }).pipe(
        timeoutExhaust(() => key, { lease: lease(store, key) }),
        okValues(),
      );
    const counts = await Promise.all(replicas.map(({ store }) => countRuns(2000, (key) => job(store, `crowd ${key}`))));
    expect(counts[0] + counts[1]).toBe(2000);
  });
});

/** How a replica that knows only marks of format 1 claims a tick: one key at a time. */
const claimsOfFormat1 = {
  ioredis: (client, key, mark) =>
    client.eval(
      `if (tonumber(redis.call('GET', KEYS[1])) or 0) >= tonumber(ARGV[1]) then return 0 end
       redis.call('SET', KEYS[1], ARGV[1]) return 1`,
      ...[1, `rxtick:mark:${key}`, mark],
    ),
  pg: async (client, key, mark) => {
    const { rowCount } = await client.query(
      `INSERT INTO rxtick_marks AS stored (id, key, mark) VALUES (sha256(convert_to($1, 'UTF8')), $1, $2)
       ON CONFLICT (id) DO UPDATE SET mark = excluded.mark WHERE stored.mark < excluded.mark`,
      [key, mark],
    );
    return rowCount;
  },
};

describe.each(Object.keys(claimsOfFormat1))('a replica without batches or leases, on %s', (kind) => {
  const claim = (client, key, mark) => claimsOfFormat1[kind](client, key, mark);

  it('shares claims with a new one, so that each is won once', async () => {
    const [old, { store }] = await Promise.all([connectForTest(kind), connectForTest(kind)]);
    await store.get('make the table');
    const counts = await Promise.all([
      countRuns(300, (key) => from(claim(old.client, `mixed ${299 - key}`, 1)).pipe(filter(Boolean))),
      countRuns(300, (key) => claimed(store, `mixed ${key}`)),
    ]);
    expect(counts[0] + counts[1]).toBe(300);
  });

  it('repeats no tick that has run under a lease, and the other way round', async () => {
    const { client, store } = await connectForTest(kind);
    const leased = (scheduledAt) =>
      firstValueFrom(of({ scheduledAt }).pipe(timeoutExhaust(() => {}, { lease: lease(store, 'upgraded') })));
    expect([(await leased(1)).status, await claim(client, 'upgraded', 1)]).toEqual(['ok', 0]);
    expect([await claim(client, 'upgraded', 2), (await leased(2)).reason]).toEqual([1, 'elsewhere']);
  });
});

describe.each(['file', 'ioredis', 'redis', 'pg'])('replicas on %s', (kind) => {
  it('race for 1,000 ticks with skewed clocks', async () => {
    const racers = [-300, -7, 0, 5, 12].map((skew) =>
      startNode(['test/integration/programs/racer.js', kind, placeOf(kind), `${skew}`]),
    );
    await Promise.all(racers.map(({ printed }) => printed('ready')));
    const start = Math.ceil(Date.now() / 1000) * 1000;
    for (const { child } of racers) child.stdin.end(`${start}`);
    const ends = await Promise.all(racers.map(({ done }) => done));
    expect(ends.map(({ code, stderr }) => [code, stderr])).toEqual(Array(5).fill([0, '']));
    const results = ends.map(({ stdout }) => JSON.parse(stdout.slice('ready'.length)));

    const passedOver = ['all', 'skipping'].map((way) => {
      const ran = results.flatMap((result) => result[way].ran.map((tick) => tick.scheduledAt));
      expect(new Set(ran).size).toBe(ran.length);
      // A refusal is right only if a win at that tick or a later one had begun by then.
      const calls = results.flatMap((result) => result[way].calls);
      const wins = calls.filter(({ won }) => won);
      expect(wins).toHaveLength(ran.length);
      expect(
        calls.filter((call) => !call.won && !wins.some((win) => win.tick >= call.tick && win.began <= call.ended)),
      ).toEqual([]);
      return 1000 - ran.length;
    });
    process.stdout.write(
      `${kind}: ${passedOver[0]} of 1,000 ticks passed over, and ${passedOver[1]} with skipMissed\n`,
    );
    expect(passedOver[0]).toBe(0);
  });

  it('repeat the tick that SIGKILL interrupted, and lose none', async () => {
    const args = ['test/integration/programs/resumer.js', kind, placeOf(kind)];
    const ticksIn = (output, word) =>
      [...output.matchAll(new RegExp(`^${word} (\\d+)`, 'gm'))].map(([, time]) => Number(time));
    const first = startNode([...args, '3']);
    await first.printed('of run 2');
    await sleep(500);
    first.child.kill('SIGKILL');
    const before = (await first.done).stdout;
    const after = await runNode(args);

    expect(ticksIn(after, 'start')[0]).toBe(ticksIn(before, 'start')[3]);
    const ended = ticksIn(before + after, 'end');
    expect(ended).toEqual(Array.from({ length: 3 + 15 }, (_, i) => ended[0] + i * 100));
  });

  it('are told of a mark far in the future', async () => {
    const { store } = await connectForTest(kind);
    await store.advance(`${kind} future`, Date.now() + 86_400_000);
    const onError = (error) => {
      throw error;
    };
    await expect(
      firstValueFrom(wallClockTick(50).pipe(claimTick(store, `${kind} future`, { onError }))),
    ).rejects.toThrow(/future" is .* in the future.*store\.delete/);
  });
});

const outages = {
  async stops(kind) {
    await serverOf(kind).stop();
    return () => serverOf(kind).start();
  },
  async hangs(kind) {
    if (kind !== 'pg') return (serverOf(kind).signal('SIGSTOP'), () => serverOf(kind).signal('SIGCONT'));
    const session = await (await connectForTest('pg')).client.connect();
    await session.query('BEGIN; LOCK TABLE rxtick_marks');
    return () => session.query('COMMIT').then(() => session.release());
  },
};

describe.each(['ioredis', 'redis', 'pg'])('a server behind %s', (kind) => {
  it.each(Object.keys(outages))('%s, and returns', async (outage) => {
    const ran = [];
    const replicas = await Promise.all(
      [1, 2].map(async () => {
        const { store } = await connectForTest(kind);
        const replica = { errors: 0, open: 0, mostOpen: 0 };
        const advance = (...args) => {
          replica.mostOpen = Math.max(replica.mostOpen, ++replica.open);
          return store.advance(...args).finally(() => replica.open--);
        };
        const claim = claimTick({ ...store, advance }, `${kind} ${outage}`, {
          timeout: 300,
          onError: () => replica.errors++,
        });
        const subscription = wallClockTick(10)
          .pipe(claim)
          .subscribe((tick) => ran.push(tick.scheduledAt));
        onTestFinished(() => subscription.unsubscribe());
        return replica;
      }),
    );
    await until(() => ran.length > 10);

    const restore = await outages[outage](kind);
    await until(() => replicas.every(({ errors }) => errors > 300)).finally(restore);
    const restoredAt = Date.now();
    await until(() => ran.filter((time) => time > restoredAt).length > 50);

    expect(new Set(ran).size).toBe(ran.length);
    // A timeout lasts 30 ticks, and only one call is made in that time.
    for (const { mostOpen, errors } of replicas) expect(mostOpen).toBeLessThan(errors / 10);
  });
});

describe("the manual's clients", () => {
  const urls = {
    onPostgres: (port) => `postgres://postgres@127.0.0.1:${port}`,
    onRedis: (port) => `redis://127.0.0.1:${port}`,
    onNodeRedis: (port) => `redis://127.0.0.1:${port}`,
  };
  const clients = [
    ['onPostgres', 'pg'],
    ['onPostgres', 'pgbouncer'],
    ['onRedis', 'redis'],
    ['onNodeRedis', 'redis'],
  ];

  /** Opens each client, and gives a function that waits until all of them pass ticks. */
  async function openAll(portOf) {
    const logged = vi.spyOn(console, 'error').mockImplementation(() => {});
    onTestFinished(() => logged.mockRestore());
    const example = await manualExample('onPostgres');
    const latest = clients.map(() => 0);
    for (const [i, [name, kind]] of clients.entries()) {
      const { store, close } = await example[name](urls[name](await portOf(kind)));
      const subscription = wallClockTick(200)
        .pipe(claimTick(store, `manual ${i}`))
        .subscribe(({ scheduledAt }) => (latest[i] = scheduledAt));
      onTestFinished(() => (subscription.unsubscribe(), close()));
    }
    return (since = Date.now()) => until(() => latest.every((time) => time > since));
  }

  it('outlive a restart of the servers', async () => {
    const allTick = await openAll((kind) => serverOf(kind).port);
    await allTick();
    for (const kind of ['pg', 'redis']) await serverOf(kind).stop().then(serverOf(kind).start);
    await allTick();
  });

  it('recover when their open connections go silent', async () => {
    const proxies = [];
    const allTick = await openAll(async (kind) => {
      proxies.push(await startProxy(serverOf(kind).port));
      return proxies.at(-1).port;
    });
    await allTick();
    for (const proxy of proxies) proxy.silenceOpenConnections();
    await allTick().finally(() => proxies.forEach((proxy) => proxy.close()));
  });
});
