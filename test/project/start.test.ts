import { expect, it } from 'vitest';
import { runNode, startNode } from '../support/runNode.js';

const start = 'docs/examples/start.js';

it('npm start shows each kind of run, and ends by itself', async () => {
  const output = await runNode([start]);
  for (const line of [/ok .*HTTP 200/, /failed .*HTTP 503/, /timeout .*cancelled/, /after \d missed ticks/])
    expect(output).toMatch(line);
});

it('npm start with a schedule prints five occurrences, then ticks until Ctrl-C', async () => {
  const { child, printed, done } = startNode([start, '*/2 * * * * *', 'Europe/Berlin']);
  const output = await printed('tick 0');
  child.kill('SIGINT');
  expect(output.match(/:\d[02468] \+0[12]:00$/gm)).toHaveLength(5);
  expect((await done).signal).toBe('SIGINT');
});

it('npm start with a bad expression prints one line and fails', async () => {
  expect(await startNode([start, '0 25 * * *']).done).toMatchObject({
    code: 1,
    stdout: '',
    stderr: 'cron "0 25 * * *": hour 25 is outside 0-23\n',
  });
});
