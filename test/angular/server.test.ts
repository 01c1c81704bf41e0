import { expect, it } from 'vitest';
import { runNode } from '../support/runNode.js';

it.each(['zone', 'zoneless'])(
  'a server render (%s) finishes with what is ready, and the process exits',
  async (mode) => {
    expect(await runNode(['test/programs/serverRender.js', mode])).toContain('[immediate|||first]');
  },
);

it.each([
  ['zone', 'development'],
  ['zoneless', 'production'],
])('a server render (%s, %s) waits for one answer of a poll, and no longer than serverWait', async (...mode) => {
  // The server numbers its answers, so a second request from any page would show.
  const lines = (await runNode(['test/angular/renderPolls.js', ...mode])).split('\n');
  expect(lines.filter((line) => line.includes(': '))).toEqual([
    'toSignal: 1 2 503 loading loading loading',
    'rxResource: 4 5 503 loading loading loading',
  ]);
});
