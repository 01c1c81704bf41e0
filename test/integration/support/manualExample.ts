import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { root } from '../../support/runNode.js';

/** The exports of the example in docs/replicas.md that has a function of this name. */
export function manualExample(name) {
  const blocks = [...readFileSync('docs/replicas.md', 'utf8').matchAll(/^```ts\n([^]*?)^```$/gm)];
  const [, code] = blocks.find(([block]) => block.includes(`function ${name}(`));
  const file = join(root, `.tmp/${name}-example.ts`);
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, code);
  return import(file);
}
