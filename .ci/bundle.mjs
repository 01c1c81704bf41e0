// Node pays for each file that it loads, so the package ships few: `core.js` holds every layer of the root entry, and each
// entry is one file that imports from it. No class and no state exists twice.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { relative, resolve, sep } from 'node:path';
import { build, transform } from 'esbuild';
import * as rxjs from 'rxjs';

/**
 * The few functions that are used of these are copied in, because importing them takes as long as all the rest. Not so
 * `@date-fns/tz`: users' predicates are given its `TZDate`, which must be the class that they import.
 */
const COPIED = ['date-fns'];

const read = (path) => readFileSync(path, 'utf8');
const slashed = (path) => path.split(sep).join('/');
const sources = readdirSync('src', { recursive: true })
  .filter((path) => path.endsWith('.ts') && !path.endsWith('.d.ts'))
  .map(slashed);

/** A folder that the root entry re-exports is part of the core. Each other folder with an index is an entry. */
const rootIndex = read('src/index.ts');
const entries = readdirSync('src').filter(
  (folder) => existsSync(`src/${folder}/index.ts`) && !rootIndex.includes(`'./${folder}/`),
);
const partOf = (source) => entries.find((entry) => source.startsWith(`${entry}/`)) ?? 'core';
const sourcesOf = (part) => sources.filter((source) => partOf(source) === part);
const entryPoints = ['src/index.ts', ...entries.map((entry) => `src/${entry}/index.ts`)];

/** esbuild makes a chunk for each set of entries that share a file. If all reach all of the core, that is one chunk. */
const oneCore = {
  name: 'one core',
  setup(esbuild) {
    const core = sourcesOf('core').filter((source) => source !== 'index.ts');
    const imports = core.map((source) => `import ${JSON.stringify(resolve('src', source))};`).join('\n');
    esbuild.onLoad({ filter: /index\.ts$/ }, ({ path }) =>
      entryPoints.includes(slashed(relative('.', path)))
        ? { contents: `${read(path)}\n${imports}`, loader: 'ts' }
        : undefined,
    );
  },
};

/** Gives each shipped file one import of RxJS. Otherwise each source keeps its own, and calls `map2`, `map3` and so on. */
const oneRxjsImport = {
  name: 'one import of RxJS',
  setup(esbuild) {
    esbuild.onResolve({ filter: /^rxjs$/, namespace: 'file' }, ({ importer }) => ({
      path: partOf(slashed(relative('src', importer))),
      namespace: 'rxjs',
      sideEffects: false,
    }));
    esbuild.onLoad({ filter: /^/, namespace: 'rxjs' }, ({ path: part }) => {
      const imported = sourcesOf(part)
        .flatMap((source) => read(`src/${source}`).match(/(?<=^import \{)[^}]*(?=\} from 'rxjs')/gm) ?? [])
        .flatMap((list) => list.split(',').map((item) => item.trim().split(' ')[0]));
      const names = Object.keys(rxjs).filter((name) => imported.includes(name));
      return { contents: `import { ${names} } from 'rxjs'; export { ${names} };` };
    });
  },
};

const isCopied = (path) => COPIED.some((name) => path === name || path.startsWith(`${name}/`));

/**
 * `@date-fns/tz` does not declare that it has no side effects, so a bundler would keep whatever the core imports of it.
 * The core imports it through a file of ours, in `forwards`, which a bundler drops when nothing uses it.
 */
const otherPackagesStayOutside = (forwards) => ({
  name: 'other packages stay outside',
  setup(esbuild) {
    esbuild.onResolve({ filter: /^(@|[a-z]{2})/ }, ({ path, kind }) => {
      if (kind === 'entry-point' || isCopied(path)) return undefined;
      if (!path.startsWith('@date-fns/')) return { external: true };
      const forward = `${path.slice(1).replaceAll('/', '-')}.js`;
      forwards.set(forward, `export * from '${path}';\n`);
      return { path: `./${forward}`, external: true };
    });
  },
});

/** esbuild calls a class that names itself `_Name`, which would show in stack traces and in printed errors. */
export function restoreClassNames(code) {
  const renamed = [...code.matchAll(/^var (\w+) = class (_\w+)/gm)];
  return renamed.reduce((text, [, name, alias]) => text.replaceAll(new RegExp(`\\b${alias}\\b`, 'g'), name), code);
}

/**
 * Writes `rxjs.map` for `map`. A bundler that leaves RxJS outside keeps a list of imported names whole, so each bundle
 * would grow with the names that only other features use.
 */
export async function withRxjsNamespace(code) {
  const [statement, list] = /^import \{([\w, ]+)\} from "rxjs";\n/m.exec(code) ?? [];
  if (!statement) return code;
  const names = list.split(',').map((item) => item.trim().split(' as '));
  const define = Object.fromEntries(names.map(([name, local = name]) => [local, `rxjs.${name}`]));
  return `import * as rxjs from "rxjs";\n${(await transform(code.replace(statement, ''), { define })).code}`;
}

/** esbuild leaves the letters of a regular expression as they are. One that is not ASCII slows the reading of its file. */
const inAscii = (code) =>
  code.replace(/[\x80-\uffff]/g, (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`);

function noticeOf(name) {
  const { version } = JSON.parse(read(`node_modules/${name}/package.json`));
  return `# ${name} ${version}\n\n\`core.js\` holds parts of it, under this licence.\n\n${read(`node_modules/${name}/LICENSE.md`)}`;
}

/** The ES modules to ship, as `[path, code]`, and the licences of what was copied into them. */
export async function bundle() {
  const forwards = new Map();
  const { outputFiles } = await build({
    entryPoints,
    outbase: 'src',
    outdir: 'dist/esm',
    chunkNames: 'core',
    bundle: true,
    splitting: true,
    format: 'esm',
    target: 'es2022',
    preserveSymlinks: true,
    write: false,
    logLevel: 'silent',
    plugins: [oneCore, oneRxjsImport, otherPackagesStayOutside(forwards)],
  });
  return {
    files: [...outputFiles.map(({ path, text }) => [slashed(relative('dist/esm', path)), inAscii(text)]), ...forwards],
    notices: COPIED.map(noticeOf).join('\n'),
  };
}
