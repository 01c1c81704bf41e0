// One process with a JobGroup of many jobs on a real server. It prints what each step took, and how many jobs went wrong.
// Usage: node --expose-gc group.js <kind of store> <port> <jobs>
import { setTimeout as pause } from 'node:timers/promises';
import { every, JobGroup } from '../../dist/esm/index.js';
import { connect } from '../integration/support/connect.js';

const [kind, port] = process.argv.slice(2);
const count = Number(process.argv[4]);
const { store, client } = await connect(kind, port);
await (kind === 'pg' ? client.query('DROP TABLE IF EXISTS rxtick_marks, rxtick_records') : client.flushall());

let [trips, unanswered] = [0, 0];
const method = kind === 'pg' ? 'query' : 'sendCommand';
const send = client[method].bind(client);
client[method] = (...args) => {
  trips++;
  unanswered++;
  return send(...args).finally(() => unanswered--);
};

const heap = () => (globalThis.gc(), process.memoryUsage().heapUsed);
const heapBefore = heap();
const steps = {};
/** A step lasts until the store has answered all that the step asked of it, in the background too. */
async function measure(step, action) {
  const [start, cpu, tripsBefore] = [performance.now(), process.cpuUsage(), trips];
  const result = await action();
  do await pause(1);
  while (unanswered > 0);
  const { user, system } = process.cpuUsage(cpu);
  steps[step] = { seconds: (performance.now() - start) / 1000, cpu: (user + system) / 1e6, trips: trips - tripsBefore };
  return result;
}

const runs = new Uint32Array(count);
const jobs = new JobGroup({ store });
let [ended, errors] = [0, 0];
jobs.events.subscribe(({ type }) => (type === 'end' ? ended++ : type === 'error' && errors++));

function setAll(from) {
  const schedule = every('1d', { from });
  runs.forEach((_, index) => jobs.set(`tenant:${index}`, schedule, async () => runs[index]++));
}

await measure('set', () => setAll(Date.now() + 3_600_000));
await measure('list', () => jobs.list());

// All jobs come due at one instant, which leaves time to change their schedules first.
const due = Math.ceil(Date.now() + 1000 + steps.set.seconds * 1000);
await measure('change', () => setAll(due));
await pause(Math.max(due - Date.now() - 20, 0));
await measure('run', async () => {
  while (ended < count && Date.now() < due + 120_000) await pause(5);
});
const bytes = (heap() - heapBefore) / count;
await measure('stop', () => jobs.stop());

const statuses = await jobs.list();
const wrong = statuses.filter(({ lastRun }, index) => runs[index] !== 1 || lastRun?.status !== 'ok').length;
console.log(JSON.stringify({ ...steps, bytes, wrong, errors, megabytes: process.resourceUsage().maxRSS / 1024 }));
process.exit();
