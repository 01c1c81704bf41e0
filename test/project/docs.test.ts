// Every `ts` block in the docs is a whole program. It is type-checked against the built package and run. A `text output`
// block after it is what it must print; in a `text sample` block the numbers may differ.
//
// Each named function in a block must run too. If the block does not call one, `test/snippets/<page>.js` does: it exports a
// caller under one of the block's top-level names, which is given the value of that name. For code that needs a server, it
// exports the path of the integration test that calls it.
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { root, runNode } from '../support/runNode.js';
import { writeSnippet } from '../support/snippets.js';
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
    const callers = join(root, 'test/snippets', `${basename(page, '.md')}.js`);
    return { name: `${page}, block ${i + 1}`, file, code, next, printed, callers, ...writeSnippet(file, code) };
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

async function expectAllToRun({ file, callers, names, uncalled }) {
  const found = existsSync(callers)
    ? Object.entries(await import(callers)).filter(([name]) => names.includes(name))
    : [];
  const elsewhere = found.filter(([, caller]) => typeof caller === 'string');
  for (const [name, test] of elsewhere) expect(read(test), `${test} must call ${name}`).toContain(name);
  if (elsewhere.length > 0) return;

  if (found.length > 0)
    await runNode([join(root, 'test/programs/callSnippet.js'), `${file}.mjs`, callers], { cwd: folder });
  expect(uncalled(), `these never run; call them in the block, or from ${relative(root, callers)}`).toEqual([]);
}

for (const snippet of snippets) {
  const { name, file, code, next, printed } = snippet;
  if (code.includes("from 'vitest'")) {
    describe(name, async () => {
      await import(`${file}.mjs`);
      it('runs each of its functions', () => expectAllToRun(snippet));
    });
    continue;
  }
  it.concurrent(name, async () => {
    const program = code.includes('@Component') ? [join(root, 'test/programs/showComponent.js')] : [];
    const output = await runNode([...program, `${file}.mjs`], { cwd: folder });
    const shape = (text) => text.replace(/\d+/g, '0');
    if (next === 'text sample') expect(shape(output)).toBe(shape(printed));
    else expect(output).toBe(next === 'text output' ? printed : '');
    await expectAllToRun(snippet);
  });
}
