import { once } from 'node:events';
import { Queue, Worker } from 'bullmq';
import { lastValueFrom, of } from 'rxjs';
import { sleep, wallClockTick } from 'rxtick';
import { enqueue, tickProcessor } from 'rxtick/bullmq';
import { afterAll, beforeAll, expect, it, onTestFinished, vi } from 'vitest';
import { runNode, startNode } from '../support/runNode.js';
import { fixture } from '../support/storeContract.js';
import { manualExample } from './support/manualExample.js';
import { startRedis } from './support/servers.js';

let redis;
beforeAll(async () => void (redis = await startRedis()));
afterAll(() => redis?.dispose());

const until = (condition) => vi.waitUntil(condition, { timeout: 40_000 });
const program = (role, ...args) => ['test/integration/programs/bullmq.js', role, `${redis.port}`, ...args];

function opened(Type, ...args) {
  const instance = new Type(...args, { connection: { host: '127.0.0.1', port: redis.port } }).on('error', () => {});
  onTestFinished(() => instance.close());
  return instance;
}

async function startWorker(queueName, length) {
  const worker = startNode(program('worker', queueName, length));
  const kill = () => (worker.child.kill('SIGKILL'), worker.done);
  onTestFinished(kill);
  await worker.printed('ready');
  return { ...worker, kill };
}

const add = (queue, scheduledAt, name = 'job') => lastValueFrom(of({ scheduledAt }).pipe(enqueue(queue, name)));

it('makes one job of each tick, even for a replica that comes after the jobs are gone', async () => {
  const queue = opened(Queue, 'once');
  const workers = await Promise.all([1, 2].map(() => startWorker('once', '20ms')));
  const start = Math.ceil(Date.now() / 1000 + 1) * 1000;
  const replica = () => runNode(program('replica', 'once', `${start}`));
  const allGone = () => until(async () => Object.values(await queue.getJobCounts()).every((count) => count === 0));

  await Promise.all([replica(), replica(), replica()]);
  await allGone();
  await replica();
  await allGone();

  const outputs = await Promise.all(workers.map(({ kill }) => kill()));
  const got = outputs.flatMap(({ stdout }) => stdout.match(/\d+/g) ?? []).map(Number);
  expect(got.sort()).toEqual(Array.from({ length: 20 }, (_, i) => start + i * 100));
});

it("runs a killed worker's job again", async () => {
  const doomed = await startWorker('killed', '1m');
  await add(opened(Queue, 'killed'), 5000);
  await doomed.printed('got 5000');
  await doomed.kill();
  expect(await (await startWorker('killed', '1ms')).printed('got')).toContain('got 5000');
});

it.each([
  ['a timeout', { timeout: 100 }, 'TimeoutError', 'The run timed out'],
  ['cancelling', {}, 'AbortError', 'not wanted'],
])('aborts the work and fails the job on %s', async (name, options, reason, message) => {
  let signal;
  const work = (_, context) => {
    ({ signal } = context);
    if (!options.timeout) setImmediate(() => worker.cancelAllJobs('not wanted'));
    return sleep('1m', context);
  };
  const worker = opened(Worker, name, tickProcessor(work, options));
  const [[job]] = await Promise.all([once(worker, 'failed'), add(opened(Queue, name), 1)]);
  expect([signal.reason.name, job.failedReason]).toEqual([reason, message]);
});

it("gives the job the work's result or error, and refuses other data", async () => {
  const queue = opened(Queue, 'results');
  opened(
    Worker,
    'results',
    tickProcessor(({ scheduledAt }) => (scheduledAt === 1 ? 'done' : Promise.reject('no'))),
  );
  await Promise.all([add(queue, 1), add(queue, 2), queue.add('other', {})]);
  await until(async () => (await queue.getJobCountByTypes('completed', 'failed')) === 3);
  const jobs = await queue.getJobs(['completed', 'failed']);
  expect(jobs.map((job) => job.returnvalue ?? job.failedReason).sort()).toEqual([
    expect.stringContaining('not a tick'),
    'done',
    'no',
  ]);
});

it('keeps the job ids of format 1, and keeps names apart', async () => {
  const queue = opened(Queue, 'ids');
  await add(queue, fixture.mark, fixture.key);
  expect((await queue.getJob(fixture.bullmq.id)).name).toBe(fixture.key);
  for (const name of ['a:b', 'a%3Ab', 'A:b', '1', '\ud800', '\ud801']) await add(queue, 1, name);
  expect(await queue.count()).toBe(7);
});

it('tells onError while Redis is away, and goes on', async () => {
  const [errors, added] = [[], []];
  const ticks = wallClockTick(50).pipe(
    enqueue(opened(Queue, 'outage'), 'job', { timeout: 300, onError: (error) => errors.push(error) }),
  );
  const subscription = ticks.subscribe((tick) => added.push(tick.scheduledAt));
  onTestFinished(() => subscription.unsubscribe());
  await until(() => added.length > 0);
  await redis.stop();
  await until(() => errors.length > 5).finally(redis.start);
  const restoredAt = Date.now();
  await until(() => added.at(-1) > restoredAt);
  expect(errors.at(-1).name).toBe('TimeoutError');
});

it("runs the manual's example", async () => {
  const reported = [];
  const stop = (await manualExample('start')).start({ host: '127.0.0.1', port: redis.port }, '100ms', async (due) =>
    reported.push(due),
  );
  await until(() => reported.length > 1).finally(stop);
  expect(reported[1] - reported[0]).toBe(100);
});
