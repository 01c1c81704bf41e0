// Real servers on free loopback ports, for the integration tests and the benchmarks. Each has `port`, `stop()`, `start()`,
// `signal(name)` and `dispose()`.
import { execFile, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { promisify } from 'node:util';
import { findProgram } from './findProgram.js';

const run = promisify(execFile);

async function freePort() {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** PostgreSQL and PgBouncer will not run as root. */
function postgresUser() {
  const idOf = (flag) => Number(spawnSync('id', [flag, 'postgres']).stdout);
  return process.getuid() === 0 ? { uid: idOf('-u'), gid: idOf('-g') } : undefined;
}

function folderFor(name, user) {
  const folder = mkdtempSync(join(tmpdir(), `rxtick-${name}-`));
  if (user) chownSync(folder, user.uid, user.gid);
  return folder;
}

/** A server process that can be stopped and started again on the same data. */
async function manage({ command, args, user, ready, port, folder, stopSignal = 'SIGINT' }) {
  let child;
  const server = {
    port,
    signal: (name) => child.kill(name),
    start: () =>
      new Promise((resolve, reject) => {
        let log = '';
        child = spawn(command, args, { ...user, cwd: folder, env: { ...process.env, LC_ALL: 'C' } });
        child.on('exit', () => reject(new Error(`${command} did not start:\n${log}`)));
        for (const stream of [child.stdout, child.stderr])
          stream.on('data', (text) => ready.test((log = log.slice(-4000) + text)) && resolve());
      }),
    async stop() {
      if (child.exitCode !== null || child.signalCode) return;
      child.kill('SIGCONT');
      child.kill(stopSignal);
      await once(child, 'exit');
    },
    async dispose() {
      await server.stop();
      rmSync(folder, { recursive: true });
    },
  };
  await server.start();
  return server;
}

export async function startRedis(...settings) {
  const command = findProgram('redis-server', 'redis-server');
  const [port, folder] = [await freePort(), folderFor('redis')];
  const args = ['--bind', '127.0.0.1', '--port', `${port}`, '--dir', folder, '--appendonly', 'yes', '--save', ''];
  return manage({ command, args: [...args, ...settings], ready: /Ready to accept/, port, folder });
}

/** Three masters. `port` is that of the first. */
export async function startRedisCluster() {
  const cli = (...args) => run(findProgram('redis-cli', 'redis-tools'), args);
  const nodes = [];
  while (nodes.length < 3)
    nodes.push(await startRedis('--cluster-enabled', 'yes', '--cluster-port', `${await freePort()}`));
  const onEach = (action) => Promise.all(nodes.map(action));
  const isUp = async ({ port }) => (await cli('-p', `${port}`, 'CLUSTER', 'INFO')).stdout.includes('cluster_state:ok');
  async function formed() {
    while (!(await onEach(isUp)).every(Boolean)) await pause(100);
  }

  await cli('--cluster', 'create', ...nodes.map(({ port }) => `127.0.0.1:${port}`), '--cluster-yes');
  await formed();
  return {
    port: nodes[0].port,
    signal: (name) => nodes.forEach((node) => node.signal(name)),
    start: () => onEach((node) => node.start()).then(formed),
    stop: () => onEach((node) => node.stop()),
    dispose: () => onEach((node) => node.dispose()),
  };
}

export async function startPostgres() {
  const debian = '/usr/lib/postgresql';
  const initdb = findProgram(
    'initdb',
    'postgresql',
    existsSync(debian) ? readdirSync(debian).map((version) => join(debian, version, 'bin')) : [],
  );
  const user = postgresUser();
  const [port, folder] = [await freePort(), folderFor('postgres', user)];
  const settings = ['-U', 'postgres', '-A', 'trust', '-E', 'UTF8', '--no-locale', '--no-sync'];
  await run(initdb, ['-D', folder, ...settings], { ...user, cwd: folder });
  const args = ['-D', folder, '-h', '127.0.0.1', '-p', `${port}`, '-k', folder];
  return manage({ command: join(dirname(initdb), 'postgres'), args, user, ready: /ready to accept/, port, folder });
}

/** PgBouncer in transaction mode. It hands out its connections in turn, so nothing can lean on a session. */
export async function startPgBouncer(postgres) {
  const command = findProgram('pgbouncer', 'pgbouncer', ['/usr/sbin']);
  const user = postgresUser();
  const [port, folder] = [await freePort(), folderFor('pgbouncer', user)];
  const lines = [
    '[databases]',
    `postgres = host=127.0.0.1 port=${postgres.port} user=postgres`,
    '[pgbouncer]',
    'listen_addr = 127.0.0.1',
    `listen_port = ${port}`,
    'unix_socket_dir =',
    'auth_type = any',
    'pool_mode = transaction',
    'server_round_robin = 1',
    'server_login_retry = 1',
  ];
  writeFileSync(join(folder, 'pgbouncer.ini'), lines.join('\n'));
  return manage({ command, args: ['pgbouncer.ini'], user, ready: /process up/, port, folder, stopSignal: 'SIGQUIT' });
}

/** One server of each sort. `of(kind)` gives the one that a kind of client in connect.js talks to. */
export async function startAll() {
  const [redis, cluster, postgres] = await Promise.all([startRedis(), startRedisCluster(), startPostgres()]);
  const pgbouncer = await startPgBouncer(postgres);
  return {
    of: (kind) => ({ pg: postgres, pgbouncer })[kind] ?? (kind.endsWith('cluster') ? cluster : redis),
    dispose: () => Promise.all([redis, cluster, pgbouncer, postgres].map((server) => server.dispose())),
  };
}
