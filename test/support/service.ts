import { onTestFinished } from 'vitest';
import { startNode } from './runNode.js';

/** Starts the example service. `lines()` gives what it has logged of the job `report`, with times in epoch ms. */
export async function startService(...args) {
  const { child, done, printed } = startNode(['docs/examples/service.js', ...args], {
    env: { PORT: '0' },
    limit: 240_000,
  });
  onTestFinished(() => (child.kill('SIGKILL'), done.then(() => {})));
  let output = '';
  child.stdout.on('data', (text) => (output += text));
  const [address] = /http:.*\/jobs/.exec(await printed('/jobs\n'));

  async function ask(path = '', options = { method: path ? 'POST' : 'GET' }) {
    const response = await fetch(address + path, options);
    return { status: response.status, body: await response.json() };
  }
  const lines = () =>
    [...output.matchAll(/^(\S+) report (.+) (\S+Z)\n/gm)].map(([, at, what, tick]) => ({
      at: Date.parse(at),
      what,
      tick: Date.parse(tick),
    }));
  return { child, done, address, ask, lines };
}
