// `"sideEffects": false` lets a user's bundler drop whole files. Within a file it keeps each declaration that it cannot prove
// harmless, such as `[...OPTIONS]` or `5 * MINUTE`, and all that this names. So the build makes that promise for each one.
import { createRequire } from 'node:module';

const ts = createRequire(import.meta.url)('typescript');

const PURE = '/* @__PURE__ */';
const pure = (body) => `${PURE} (() => ${body})()`;
const isStatic = (member) =>
  ts.isClassStaticBlockDeclaration(member) ||
  (ts.isPropertyDeclaration(member) && ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Static);
const hasPlainName = ({ name }) => !name || !ts.isComputedPropertyName(name);

/** True if every bundler sees for itself that evaluating this does nothing. */
function isInert(node) {
  if (ts.isLiteralExpression(node) || ts.isIdentifier(node) || ts.isFunctionLike(node)) return true;
  if (ts.isPrefixUnaryExpression(node)) return ts.isNumericLiteral(node.operand);
  if (ts.isArrayLiteralExpression(node)) return node.elements.every(isInert);
  if (ts.isObjectLiteralExpression(node)) return node.properties.every((each) => hasPlainName(each) && isInert(each));
  if (ts.isPropertyAssignment(node)) return isInert(node.initializer);
  if (ts.isClassExpression(node)) {
    const parent = node.heritageClauses?.[0].types[0].expression;
    return (!parent || isInert(parent)) && node.members.every((each) => hasPlainName(each) && !isStatic(each));
  }
  if (ts.isCallExpression(node) || ts.isNewExpression(node))
    return node.getFullText().trim().startsWith(PURE) && (node.arguments ?? []).every(isInert);
  return ts.isShorthandPropertyAssignment(node) || ['true', 'false', 'null', 'void 0'].includes(node.getText());
}

const namesIn = (pattern) =>
  ts.isIdentifier(pattern) ? [pattern.text] : pattern.elements.flatMap(({ name }) => (name ? namesIn(name) : []));

function rewrite(declaration) {
  const { name, initializer } = declaration;
  if (!initializer) return declaration.getText();
  if (!ts.isIdentifier(name)) {
    const names = namesIn(name);
    const all = `${names[0]}_and_rest`;
    const parts = names.map((each) => `${each} = ${pure(`${all}.${each}`)}`);
    return [`${all} = ${pure(`{ const ${declaration.getText()}; return { ${names.join(', ')} }; }`)}`, ...parts].join(
      ',\n  ',
    );
  }
  const value = initializer.getFullText().trim();
  if (isInert(initializer)) return `${name.text} = ${value}`;
  // A class takes its name from its variable only if it is assigned directly.
  const body = value.startsWith('{') ? `(${value})` : value.replace(/^class(?= (extends|\{))/, `class ${name.text}`);
  return `${name.text} = ${pure(body)}`;
}

/** Marks each top-level declaration in esbuild's output as one that may be dropped when nothing uses it. */
export function markPure(code) {
  const file = ts.createSourceFile('bundle.js', code, ts.ScriptTarget.Latest, true);
  return file.statements
    .filter(ts.isVariableStatement)
    .flatMap((statement) => statement.declarationList.declarations)
    .reduceRight((text, each) => text.slice(0, each.getStart()) + rewrite(each) + text.slice(each.end), code);
}
