import { readFileSync } from 'node:fs';
import { expect, it, vi } from 'vitest';
import { startNode } from '../support/runNode.js';
import { startService } from '../support/service.js';

it('the example service needs no server, answers its routes, and finishes a run after SIGTERM', async () => {
  const { child, done, address, ask, lines } = await startService();
  expect(address).toMatch(/^http:\/\/127\.0\.0\.1:/);
  expect(await ask('/report/pause')).toMatchObject({ status: 200, body: { name: 'report', paused: true } });
  expect(await ask('/cleanup/run')).toEqual({ status: 200, body: { status: 'ok' } });
  expect((await ask()).body).toMatchObject([
    { name: 'report', paused: true },
    { name: 'cleanup', paused: false, lastRun: { status: 'ok' } },
  ]);

  for (const path of ['/nothing/run', '/__proto__/pause', '/report/constructor', '/%/run'])
    expect((await ask(path)).status, path).toBe(404);
  expect((await ask('/report/resume', { method: 'GET' })).status).toBe(404);
  expect((await ask('/report/resume', { method: 'POST', headers: { origin: 'null' } })).status).toBe(403);

  expect((await ask('/report/resume')).body.paused).toBe(false);
  await vi.waitUntil(() => lines().at(-1)?.what === 'start', { timeout: 30_000, interval: 10 });
  const { tick } = lines().at(-1);
  child.kill('SIGTERM');
  expect(await done).toMatchObject({ code: 0, stderr: '' });
  expect(lines()).toContainEqual(expect.objectContaining({ what: 'ok', tick }));
});

it('the example service refuses a URL that names no store', async () => {
  const { code, stderr } = await startNode(['docs/examples/service.js', 'mysql:']).done;
  expect([code, stderr]).toEqual([2, 'The URL of the store must start with redis:// or postgres://\n']);
});

it('the alert rules use only metrics that the recipe exports', () => {
  const metrics = readFileSync('docs/examples/alerts.yml', 'utf8').match(/\bjob_\w+/g);
  const exported = readFileSync('docs/examples/13-metrics.js', 'utf8').match(/(?<=^\/\/ )job_\w+/gm);
  expect(exported).toEqual(expect.arrayContaining(metrics));
});
