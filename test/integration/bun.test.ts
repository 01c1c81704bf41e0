import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { root, startProgram } from '../support/runNode.js';

const folder = join(root, 'test/runners/bun');

beforeAll(() => void execFileSync('npm', ['ci', '--no-audit'], { cwd: folder }));

it('ticks, a timeout, a retry and sleep go the same way under Bun', async () => {
  const args = ['test', '--timeout', '20000', './test/runners/bun.spec.mjs'];
  const { code, stderr } = await startProgram(join(folder, 'node_modules/.bin/bun'), args).done;
  expect([code, /(\d+) pass/.exec(stderr)?.[1]], stderr).toEqual([0, '2']);
});
