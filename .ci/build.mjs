// Builds src into dist/esm and dist/cjs, each with its types. A failed build leaves dist as it was.
import { execFile } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { promisify } from 'node:util';
import { transform } from 'esbuild';
import { bundle, restoreClassNames, withRxjsNamespace } from './bundle.mjs';
import { markPure } from './mark-pure.mjs';

const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
const COMMAND = 'cli/index.js';

function write(path, text, mode) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text, { mode });
}

/** `npm run lint` checks the types. This only writes them. */
async function writeTypes(dist) {
  const flags = ['--noEmit', 'false', '--emitDeclarationOnly', '--noCheck', '--outDir', `${dist}/esm`];
  await promisify(execFile)(process.execPath, [tsc, ...flags]);
  rmSync(`${dist}/esm/${dirname(COMMAND)}`, { recursive: true, force: true });
  cpSync(`${dist}/esm`, `${dist}/cjs`, { recursive: true });
}

/** esbuild turns each top-level `const` into a `var`, which V8 cannot fold into the arithmetic of a search. */
function restoreConstants(code) {
  return code.replace(/^var (?=[A-Z][A-Z\d_]+ = )/gm, 'const ');
}

/** In CommonJS, a file that only forwards a package can put off loading it until one of its exports is used. */
function lazyForward(code) {
  const [, name] = /^export \* from ('.+');\n$/.exec(code) ?? [];
  return name && `module.exports = new Proxy({}, { get: (_, key) => require(${name})[key] });\n`;
}

async function writeCode(dist, { files, notices }) {
  for (const [path, code] of files) {
    if (path === COMMAND) {
      write(`${dist}/esm/${path}`, code.replace(/^(#!.*\n)?/, '#!/usr/bin/env node\n'), 0o755);
    } else {
      write(`${dist}/esm/${path}`, restoreConstants(markPure(restoreClassNames(await withRxjsNamespace(code)))));
      const commonJs = await transform(code, { format: 'cjs', platform: 'node' });
      write(`${dist}/cjs/${path}`, lazyForward(code) ?? restoreConstants(restoreClassNames(commonJs.code)));
    }
  }
  write(`${dist}/cjs/package.json`, '{ "type": "commonjs", "sideEffects": false }\n');
  write(`${dist}/THIRD-PARTY-NOTICES.md`, notices);
}

mkdirSync('.tmp', { recursive: true });
const stage = mkdtempSync('.tmp/build-');
try {
  const [types, code] = await Promise.allSettled([writeTypes(`${stage}/dist`), bundle()]);
  for (const { status, reason } of [types, code]) if (status === 'rejected') throw reason;
  await writeCode(`${stage}/dist`, code.value);
  rmSync('dist', { recursive: true, force: true });
  renameSync(`${stage}/dist`, 'dist');
} catch (error) {
  console.error(error.stdout || error.message);
  process.exitCode = 1;
} finally {
  rmSync(stage, { recursive: true });
}
