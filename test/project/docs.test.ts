// Every `ts` block in the docs is a whole program. It is type-checked against the built package and run. A `text output`
// block after it is what it must print; in a `text sample` block the numbers may differ.
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import ts from 'typescript';
import { afterAll, describe, expect, it } from 'vitest';
import { root, runNode } from '../support/runNode.js';
import { typeCheck } from '../support/typeCheck.js';

const pages = [
  'README.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const read = (page) => readFileSync(page, 'utf8');

mkdirSync('.tmp', { recursive: true });
const folder = mkdtempSync(join(root, '.tmp/docs-'));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

const snippets = pages.flatMap((page) => {
  const blocks = [...read(page).matchAll(/^```(.*)\n([^]*?)^```$/gm)];
  return blocks.flatMap(([, language, code], i) => {
    if (language !== 'ts') return [];
    const [, next, printed] = blocks[i + 1] ?? [];
    const file = join(folder, `${page.replace(/\W/g, '-')}-${i}`);
    const compilerOptions = { target: 'es2022', module: 'esnext', experimentalDecorators: true };
    writeFileSync(`${file}.ts`, code);
    writeFileSync(`${file}.mjs`, ts.transpileModule(code, { compilerOptions }).outputText);
    return { name: `${page}, block ${i + 1}`, file, code, next, printed };
  });
});

it('has no code blocks that go unchecked', () => {
  const languages = pages.flatMap((page) => [...read(page).matchAll(/^```(\w+)/gm)].map(([, language]) => language));
  expect(['ts', 'text', 'sh']).toEqual(expect.arrayContaining(languages));
});

it('has no broken links', () => {
  const links = pages.flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)/g)].map(([, path, anchor]) => ({
      file: path ? join(dirname(page), path) : page,
      anchor,
    })),
  );
  const anchorsOf = (file) =>
    [...read(file).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  expect(links.length).toBeGreaterThan(0);
  expect(
    links.filter(({ file, anchor }) => !existsSync(file) || (anchor && !anchorsOf(file).includes(anchor))),
  ).toEqual([]);
});

it.each(['README.md', 'docs/README.md'])('%s leads to every page', (index) => {
  const others = pages.filter((page) => !page.endsWith('README.md'));
  expect(others.filter((page) => !read(index).includes(`](${relative(dirname(index), page)}`))).toEqual([]);
});

it('has snippets that compile', async () => {
  expect(await typeCheck(snippets.map(({ file }) => `${file}.ts`))).toBe('');
});

for (const { name, file, code, next, printed } of snippets) {
  if (code.includes("from 'vitest'")) {
    describe(name, () => import(`${file}.mjs`));
    continue;
  }
  it.concurrent(name, async () => {
    const program = code.includes('@Component') ? [join(root, 'test/programs/showComponent.js')] : [];
    const output = await runNode([...program, `${file}.mjs`], { cwd: folder });
    const shape = (text) => text.replace(/\d+/g, '0');
    if (next === 'text sample') expect(shape(output)).toBe(shape(printed));
    else expect(output).toBe(next === 'text output' ? printed : '');
  });
}
