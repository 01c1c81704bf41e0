import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { describe, expect, it } from 'vitest';
import { root, runNode } from '../support/runNode.js';

const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const entries = Object.keys(manifest.exports)
  .filter((path) => path !== './package.json')
  .map((path) => path.slice(1));

async function bundleOf(contents, options = {}) {
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: root },
    bundle: true,
    format: 'esm',
    external: [...Object.keys(manifest.peerDependencies), 'node:*'],
    write: false,
    logLevel: 'silent',
    ...options,
  });
  const [{ text }] = outputFiles;
  // A name of RxJS counts the same, whether it is imported alone or reached through the namespace.
  const [, namespace] = /import\*as (\w+) from"rxjs"/.exec(text) ?? [];
  const code = namespace ? text.replace(new RegExp(`(?<![\\w$])(${namespace})\\.\\w+`, 'g'), '$1') : text;
  return code.replace(/^import\b[^;]*;|^\s*\/\/.*/gm, '');
}

describe('tree-shaking', () => {
  // Once a program uses anything of a file, its bundler keeps each statement there that might have an effect.
  it.each(['core.js', ...entries.map((entry) => `.${entry}/index.js`)])(
    'can drop every statement of %s',
    async (file) => {
      const code = readFileSync(join(root, 'dist/esm', file), 'utf8').replace(/^export\b[^;]*;/gm, '');
      expect((await bundleOf(code, { external: ['*'] })).trim()).toBe('');
    },
  );

  // The sources are one file for each function, which a bundler drops whole. So they are the size to match.
  it('gives each export a bundle no larger than its sources give', async () => {
    const heavier = [];
    for (const name of Object.keys(await import('rxtick'))) {
      const [shipped, sources] = await Promise.all(
        ['dist/esm/index.js', 'src/index.ts'].map((path) =>
          bundleOf(`export { ${name} } from './${path}'`, { minify: true }).then((code) =>
            code.replace(/import[^;]*"rxjs";/g, ''),
          ),
        ),
      );
      if (shipped.length > sources.length * 1.03 + 50) heavier.push(`${name}: ${shipped.length} > ${sources.length}`);
    }
    expect(heavier).toEqual([]);
  });

  it.each([
    ['bundled', []],
    ['left outside', ['rxjs']],
  ])('keeps only the parts of RxJS that are used, when RxJS is %s', async (_, external) => {
    const [shipped, sources] = await Promise.all(
      ['dist/esm/index.js', 'src/index.ts'].map(async (path) => {
        const stdin = { contents: `export { skipMissed } from './${path}'`, resolveDir: root };
        const { outputFiles } = await build({
          stdin,
          bundle: true,
          minify: true,
          format: 'esm',
          external,
          write: false,
        });
        return outputFiles[0].text.length;
      }),
    );
    expect(shipped).toBeLessThan(sources + 200);
  });
});

describe.each(['esm', 'cjs'])('dist/%s', (format) => {
  const load = format === 'esm' ? 'await import' : 'require';

  it('shares one copy of the core between the entries', async () => {
    const program = `(async () => {
      const [{ ScheduleError }, { shutdownSignal }] = [${load}('rxtick'), ${load}('rxtick/node')];
      try { shutdownSignal([]); } catch (error) { console.log(error.constructor === ScheduleError); }
    })()`;
    expect(await runNode(['-e', program])).toBe('true\n');
  });

  it('keeps the name of each exported function and class', async () => {
    const program = `(async () => {
      for (const entry of ${JSON.stringify(entries)})
        for (const [key, { name }] of Object.entries(${load}('rxtick' + entry))) if (name && name !== key) console.log(key, name);
    })()`;
    expect(await runNode(['-e', program])).toBe('');
  });
});

it('ships the licence of the code that it copies', () => {
  expect(readFileSync(join(root, 'dist/THIRD-PARTY-NOTICES.md'), 'utf8')).toContain(
    readFileSync(join(root, 'node_modules/date-fns/LICENSE.md'), 'utf8'),
  );
});

it("loads TZDate in CommonJS only when a predicate needs it, and gives the user's own class", async () => {
  const program = `
    const { every, exceptDays } = require('rxtick');
    console.log(Object.keys(require.cache).some((path) => path.includes('@date-fns')));
    exceptDays(every('1d'), (day) => void console.log(day instanceof require('@date-fns/tz').TZDate)).next(0);`;
  expect(await runNode(['-e', program])).toBe('false\ntrue\n');
});
