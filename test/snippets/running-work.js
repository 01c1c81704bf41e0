import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:http';

/** The service prints the page, after one failure that it retries, and ends on SIGTERM. */
export async function watch(watch) {
  const statuses = [503];
  const server = createServer((_, response) => response.writeHead(statuses.pop() ?? 200).end('up'));
  await once(server.listen(0, '127.0.0.1'), 'listening');

  const printed = new Promise((resolve) => (console.log = resolve));
  const subscription = watch(`http://127.0.0.1:${server.address().port}`);
  assert.equal(await printed, 'up');

  process.kill(process.pid, 'SIGTERM');
  await new Promise((resolve) => subscription.add(resolve));
  server.close().closeAllConnections();
}
