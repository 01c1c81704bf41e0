import { describe, expect, it } from 'vitest';
import { startNode } from '../support/runNode.js';

const run = (count, ending) => startNode(['test/programs/talkativeWorker.js', `${count}`, ending]).done;
const lines = (prefix, count) => Array.from({ length: count }, (_, index) => `${prefix}${index + 1}\n`).join('');

describe.concurrent('inWorker passes on all that the job printed', () => {
  it.each([
    ['returns', 7, '', 'ok'],
    ['returns after many lines', 5000, '', 'ok'],
    ['throws', 7, 'throw new Error("no")', 'failed'],
    ['throws from a timer', 7, 'await new Promise(() => setTimeout(() => { throw new Error("no"); }))', 'failed'],
    ['exits', 7, 'process.exit(2)', 'failed'],
    ['waits for nothing', 7, 'await new Promise(() => {})', 'failed'],
    ['is cancelled in a busy loop', 7, 'for (stuck(); ; );', 'cancelled'],
  ])('when it %s', async (_, count, ending, status) => {
    expect(await run(count, ending)).toMatchObject({
      code: 0,
      stdout: `${lines('ü', count)}${status}\n`,
      stderr: lines('e', count),
    });
  });
});

it('inWorker slows a job that prints faster than the process can pass it on', async () => {
  const code = `const { inWorker } = require('rxtick/node');
    const printed = new Int32Array(new SharedArrayBuffer(4));
    const job = 'export default (printed) => { for (;; Atomics.add(printed, 0, 1)) console.log(); }';
    const stop = new AbortController();
    inWorker('data:text/javascript,' + job)(printed, stop).catch(() => {});
    const look = setInterval(() => {
      if (Atomics.load(printed, 0) === 0) return;
      const before = Atomics.load(printed, 0);
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 500);
      console.error(Atomics.load(printed, 0) - before);
      clearInterval(look);
      stop.abort();
    }, 10);`;
  const { code: exitCode, stderr } = await startNode(['-e', code]).done;
  expect([exitCode, stderr]).toEqual([0, expect.stringMatching(/^\d+\n$/)]);
  expect(Number(stderr)).toBeLessThan(2000);
});
