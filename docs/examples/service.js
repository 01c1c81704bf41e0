// A service with jobs, a status route and a graceful shutdown. It needs no server. To run several replicas, give each the
// same store:
//
//     node docs/examples/service.js [redis://localhost | postgres://user@localhost/database]
//
// It prints its address. `PORT` chooses the port.
//
//     GET  /jobs                the status of every job
//     POST /jobs/report/pause   likewise `resume`, and `run` to run the job now
import { once } from 'node:events';
import { createServer } from 'node:http';
import { JobGroup, ScheduleError, sleep } from 'rxtick';
import { shutdownSignal } from 'rxtick/node';
import { connect } from './service-store.js';

const { store, disconnect } = await connect(process.argv[2]);

// The short `ttl` is for the demonstration: kill a replica in a run, and another takes the run over within 5 seconds.
const jobs = new JobGroup({ store, ttl: '5s', timeZone: 'UTC', until: shutdownSignal() });
jobs.set('report', 'every 2 seconds', (_, context) => sleep('700ms', context), { catchUp: 'all', staleAfter: '1m' });
jobs.set('cleanup', 'every day at 3am', () => 'nothing to clean', { timeout: '10m' });

const actions = new Map([
  ['pause', (name) => jobs.pause(name).then(() => jobs.status(name))],
  ['resume', (name) => jobs.resume(name).then(() => jobs.status(name))],
  ['run', (name) => jobs.runNow(name).then(({ status }) => ({ status }))],
]);

async function answer({ method, url, headers }) {
  // The routes have no login, so a web page in your browser must not be able to use them.
  if (headers.origin) return [403, { error: 'Web pages may not use this service' }];
  if (method === 'GET' && url === '/jobs') return [200, await jobs.list()];
  const [, name, action] = /^\/jobs\/([^/]+)\/(\w+)$/.exec(url) ?? [];
  if (method === 'POST' && actions.has(action)) return [200, await actions.get(action)(name)];
  return [404, { error: 'Use GET /jobs, or POST /jobs/<name>/pause, resume or run' }];
}

const server = createServer(async (request, response) => {
  const isUnknown = (error) => error instanceof ScheduleError && error.message.includes('is not set');
  const [status, body] = await answer(request).catch((error) => [isUnknown(error) ? 404 : 503, { error: `${error}` }]);
  response.writeHead(status, { 'content-type': 'application/json' }).end(`${JSON.stringify(body, null, 2)}\n`);
});

const iso = (time) => new Date(time).toISOString();
const log = (...words) => console.log(iso(Date.now()), ...words);

jobs.events.subscribe({
  next({ type, name, tick, run, error }) {
    if (type === 'start') log(name, 'start', iso(tick.scheduledAt));
    else if (type === 'end') log(name, run.reason ?? run.status, iso(run.tick.scheduledAt));
    else log(name, type, `${error ?? ''}`);
  },
  // The events complete after SIGTERM or Ctrl-C, once the runs have finished.
  complete: () => server.close(disconnect),
});

await once(server.listen(Number(process.env.PORT ?? 0), '127.0.0.1'), 'listening');
console.log(`Listening on http://127.0.0.1:${server.address().port}/jobs`);
