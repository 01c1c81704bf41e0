const host = '127.0.0.1';
const ignore = () => {};

/** Each makes a client that gives up on a silent connection after `patience` milliseconds, if it can. */
const clients = {
  async pg(port, patience) {
    const { Pool } = await import('pg');
    const timeouts = { query_timeout: patience, connectionTimeoutMillis: patience };
    const client = new Pool({ host, port, user: 'postgres', max: 2, ...timeouts }).on('error', ignore);
    return { client, close: () => client.end() };
  },
  async ioredis(port, patience) {
    const { Redis } = await import('ioredis');
    const client = new Redis({ host, port, socketTimeout: patience, autoResendUnfulfilledCommands: false });
    return { client: client.on('error', ignore), close: () => client.disconnect() };
  },
  async 'ioredis cluster'(port) {
    const client = new (await import('ioredis')).Cluster([{ host, port }]).on('error', ignore);
    return { client, close: () => client.disconnect() };
  },
  async redis(port) {
    const client = (await import('redis')).createClient({ socket: { host, port } });
    return { client: await client.on('error', ignore).connect(), close: () => client.destroy() };
  },
  async 'redis cluster'(port) {
    const client = (await import('redis')).createCluster({ rootNodes: [{ socket: { host, port } }] });
    await client.on('error', ignore).connect();
    return { client, close: () => client.destroy() };
  },
};
clients.pgbouncer = clients.pg;

/** A store of a kind, with its client. `place` is the port of a server that the test started, or a folder. */
export async function connect(kind, place, patience = 10_000) {
  if (kind === 'file') return { store: (await import('rxtick/node')).fileStore(place), close: ignore };
  const { client, close } = await clients[kind](Number(place), patience);
  const store = kind.startsWith('pg')
    ? (await import('rxtick/postgres')).postgresStore(client)
    : (await import('rxtick/redis')).redisStore(client);
  return { client, store, close };
}
