import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { runNode } from '../support/runNode.js';

const recipes = readdirSync('docs/examples').filter((name) => /^\d\d-/.test(name));

it('lists every recipe in the manual', () => {
  expect(readFileSync('docs/recipes.md', 'utf8').match(/(?<=\(examples\/)\d[^)]+/g)).toEqual(recipes);
});

it.concurrent.each(recipes)('%s prints what it says', async (name) => {
  const path = `docs/examples/${name}`;
  const [, output] = readFileSync(path, 'utf8').split('// Output:\n');
  expect(await runNode([path])).toBe(output.replace(/^\/\/ /gm, ''));
});
