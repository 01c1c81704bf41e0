import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import ts from 'typescript';

const compilerOptions = { target: 'es2022', module: 'esnext', experimentalDecorators: true };

/** Each function, method and `const name = () => …` of the code. A callback that has no name is not among them. */
function namedFunctions(node, found = []) {
  const isMethod = ts.isMethodDeclaration(node) && ts.isClassLike(node.parent);
  if ((ts.isFunctionDeclaration(node) || isMethod) && node.body)
    found.push({ name: node.name?.getText() ?? 'default', body: node.body });
  if (ts.isVariableDeclaration(node) && node.initializer && ts.isFunctionLike(node.initializer))
    found.push({ name: node.name.getText(), body: node.initializer.body });
  ts.forEachChild(node, (child) => void namedFunctions(child, found));
  return found;
}

const topLevelNames = ({ statements }) =>
  statements
    .flatMap((statement) => statement.declarationList?.declarations ?? [statement])
    .filter((node) => ts.isVariableDeclaration(node) || ts.isFunctionDeclaration(node) || ts.isClassDeclaration(node))
    .flatMap(({ name }) => (name && ts.isIdentifier(name) ? [name.text] : []));

/**
 * Writes a snippet to `${file}.ts` as it is, and to `${file}.mjs` as a program whose named functions record that they were
 * called. The program also exports its top-level names, as `$names`. `uncalled()` gives the functions that have not run.
 */
export function writeSnippet(file, code) {
  const source = ts.createSourceFile('snippet.ts', code, ts.ScriptTarget.Latest, true);
  const functions = namedFunctions(source);
  const log = `${file}.calls`;
  const insertions = functions.flatMap(({ body }, index) => {
    const record = `$append(${JSON.stringify(log)}, '${index} ')`;
    return ts.isBlock(body)
      ? [{ at: body.getStart() + 1, text: `${record};` }]
      : [
          { at: body.getStart(), text: `(${record}, ` },
          { at: body.end, text: ')' },
        ];
  });
  const recording = insertions
    .sort((a, b) => b.at - a.at)
    .reduce((text, insertion) => text.slice(0, insertion.at) + insertion.text + text.slice(insertion.at), code);
  const names = topLevelNames(source);
  const program = `import { appendFileSync as $append } from 'node:fs';${recording}\nexport const $names = { ${names} };`;

  writeFileSync(`${file}.ts`, code);
  writeFileSync(`${file}.mjs`, ts.transpileModule(program, { compilerOptions }).outputText);
  return {
    names,
    uncalled() {
      const called = existsSync(log) ? readFileSync(log, 'utf8').split(' ') : [];
      return functions.filter((_, index) => !called.includes(`${index}`)).map(({ name }) => name);
    },
  };
}
