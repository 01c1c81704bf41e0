import { copyFileSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { root, runNode, startNode } from '../support/runNode.js';

const FLAGS = `--ignoreConfig --strict --skipLibCheck --experimentalDecorators --emitDecoratorMetadata --target es2022
  --module nodenext --types node`.split(/\s+/);

// `npm run test:package` runs the same service on the other versions of Nest.
it('lets a run finish after SIGTERM, before any provider is destroyed, in both module formats', async () => {
  mkdirSync('.tmp', { recursive: true });
  const folder = mkdtempSync(join(root, '.tmp/nest-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const sources = ['nest.cts', 'nest.mts'].map((name) => join(folder, name));
  for (const source of sources) copyFileSync('test/consumer/nest.ts', source);
  await runNode(['node_modules/typescript/bin/tsc', ...FLAGS, '--rootDir', folder, ...sources]);

  for (const source of sources)
    expect(await startNode([source.replace(/ts$/, 'js')]).done).toEqual({
      // Nest raises the signal again when it has shut down.
      code: null,
      signal: 'SIGTERM',
      stdout: 'started, open: 3\nfinished, open: 3\nReports.send ok\n',
      stderr: '',
    });
});

it('finds the CommonJS @Job of a library in an application that is an ES module', async () => {
  const code = `class Library { work() { console.log('ran'); } }
    require('rxtick/nest').Job('1d')(Library.prototype, 'work', { value: Library.prototype.work });
    Promise.all([import('rxtick'), import('rxtick/nest')]).then(async ([{ JobGroup }, { JobsModule }]) => {
      const root = { module: class {}, imports: [JobsModule.forRoot()], providers: [Library] };
      const app = await require('@nestjs/core').NestFactory.createApplicationContext(root, { logger: ['error'] });
      await app.get(JobGroup).runNow('Library.work');
      await app.close();
    });`;
  expect(await runNode(['-e', code])).toBe('ran\n');
});
