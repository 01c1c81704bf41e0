import { readFileSync } from 'node:fs';
import ts from 'typescript';
import { describe, expect, it } from 'vitest';

const entries = Object.entries(JSON.parse(readFileSync('package.json', 'utf8')).exports)
  .filter(([, target]) => target.import)
  .map(([path, target]) => [`rxtick${path.slice(1)}`, target.import.types]);
const program = ts.createProgram(
  entries.map(([, file]) => file),
  { module: ts.ModuleKind.NodeNext, noLib: true, types: [] },
);
const checker = program.getTypeChecker();
const sections = readFileSync('docs/reference.md', 'utf8').split(/^## /m);

describe.each(entries)('each export of %s, types too,', (entry, file) => {
  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)));

  it('has a row in the reference, which lists nothing else', () => {
    const section = sections.find((text) => text.startsWith(`${entry}\n`));
    const tables = section.split('\n\n').filter((text) => text.startsWith('| Export'));
    const listed = [...tables.join('\n').matchAll(/^\| `(\w+)/gm)].map(([, name]) => name);
    expect(listed.sort()).toEqual(exported.map(({ name }) => name).sort());
  });

  it('has a doc comment with an example or a timeline', () => {
    const bare = exported.filter((symbol) => {
      const declarations = checker.getAliasedSymbol(symbol).declarations;
      const comments = declarations.map((node) => node.getFullText().slice(0, node.getLeadingTriviaWidth()));
      return !comments.some((comment) => /@example|^ \* {5}.*(--|==)/m.test(comment));
    });
    expect(bare.map(({ name }) => name)).toEqual([]);
  });
});
