// Installs the package into empty folders, from the tarball and from a git URL (which sees only what is committed), and
// beside old versions of its optional peers. It then uses the package there as a user would.
import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { transformSync } from 'esbuild';

const root = process.cwd();
const scratch = mkdtempSync(join(tmpdir(), 'rxtick-package-'));
const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, stdio: ['ignore', 'inherit', 'inherit'], timeout: 900_000 });
const outputOf = (cwd, command, ...args) => execFileSync(command, args, { cwd, encoding: 'utf8', timeout: 900_000 });

/** The first release of Node 20, a release of 22 that still drops a worker's output at exit, and the newest 24. */
const NODES = ['20.0', '22.12', '24'];

const nest = (version) => [`@nestjs/common@${version}`, `@nestjs/core@${version}`];

/** A project that has these `packages` must be able to install rxtick. `program` or `check` tries the entries. */
const NEIGHBOURS = [
  // The newest BullMQ 5 itself refuses to be installed beside redis 3.
  { packages: ['bullmq@5.64', '@angular/core@17', 'ioredis@4', 'redis@3', '@nestjs/common@10'], program: 'older.mjs' },
  { packages: ['bullmq@5', '@angular/core@18', 'ioredis@4', ...nest(10)], check: checkNest },
  { packages: ['bullmq@4', '@angular/core@15'], program: 'tooOld.mjs' },
  // Nest 8 is the first that works with RxJS 7. The unit tests use Nest 11.
  { packages: nest(8), check: checkNest },
  { packages: nest(12), check: checkNest },
];

/** Compiles a TypeScript file of the project, both as an ES module and as CommonJS. */
function compile(folder, source, ...flags) {
  const copies = ['copy.mts', 'copy.cts'];
  for (const copy of copies) cpSync(join(folder, source), join(folder, copy));
  const tsc = join(root, 'node_modules/typescript/bin/tsc');
  const types = ['--types', 'node', '--typeRoots', join(root, 'node_modules/@types')];
  run(folder, process.execPath, tsc, '--strict', '--module', 'nodenext', ...types, ...flags, ...copies);
}

/** The path of a Node binary of that version, from npm's `node` package. */
function fetchNode(version) {
  const printed = outputOf(
    scratch,
    'npx',
    '--yes',
    `node@${version}`,
    '-p',
    'process.versions.node + " " + process.execPath',
  );
  const [, found, path] = /^(\S+) (.+)/.exec(printed);
  if (!found.startsWith(`${version}.`)) throw new Error(`npx node@${version} gave Node ${found}`);
  return path;
}

/** A project with the programs of test/consumer, in which each list has been installed in turn. */
function project(...installs) {
  const folder = mkdtempSync(join(scratch, 'project-'));
  writeFileSync(join(folder, 'package.json'), '{ "private": true }');
  for (const packages of installs) run(folder, 'npm', 'install', '--no-audit', '--no-fund', ...packages);
  cpSync(join(root, 'test/consumer'), folder, { recursive: true });
  return folder;
}

function checkAlone(name, source, nodes) {
  const folder = project([source, 'rxjs']);
  const installed = readdirSync(join(folder, 'node_modules')).filter((entry) => !entry.startsWith('.'));
  assert.deepEqual(installed.sort(), ['@date-fns', 'date-fns', 'rxjs', 'rxtick', 'tslib']);

  compile(folder, 'library.mts', '--declaration', '--emitDeclarationOnly');
  for (const node of nodes) for (const program of ['import.mjs', 'require.cjs']) run(folder, node, program, name);

  // `--no` keeps npx from fetching a package of that name if the command is missing.
  const args = ['0 9 * * mon', '--tz', 'UTC', '--after', '2027-01-01T00:00Z', '--count', '1', '--json'];
  const { occurrences } = JSON.parse(outputOf(folder, 'npx', '--no', '--offline', '--', 'rxtick', ...args));
  assert.deepEqual(occurrences.map(Date.parse), [Date.parse('2027-01-04T09:00Z')]);
  console.log(`ok: ${name}, npx rxtick`);
}

/** The README's first block must print what the block after it shows. Numbers may differ. */
function checkFirstExample(folder) {
  const [, code, printed] = /^```ts\n([^]*?)^```\s+```text .*\n([^]*?)^```/m.exec(readFileSync('README.md', 'utf8'));
  writeFileSync(join(folder, 'readme.mjs'), transformSync(code, { loader: 'ts' }).code);
  const shape = (text) => text.replace(/\d+/g, '0');
  assert.equal(shape(outputOf(folder, process.execPath, 'readme.mjs')), shape(printed));
}

/** A service that gets SIGTERM during a run must finish it while all of its providers are still open. */
function checkNest(folder) {
  compile(
    folder,
    'nest.ts',
    '--target',
    'es2022',
    '--skipLibCheck',
    '--experimentalDecorators',
    '--emitDecoratorMetadata',
  );
  for (const program of ['copy.mjs', 'copy.cjs']) {
    const options = { cwd: folder, encoding: 'utf8', timeout: 60_000, killSignal: 'SIGKILL' };
    const { stdout, stderr, signal } = spawnSync(process.execPath, [program], options);
    assert.equal(stdout, 'started, open: 3\nfinished, open: 3\nReports.send ok\n', stdout + stderr);
    assert.equal(signal, 'SIGTERM');
  }
}

function checkBeside({ packages, program, check }, tarball) {
  const folder = project([...packages, 'rxjs'], [tarball]);
  checkFirstExample(folder);
  if (program) run(folder, process.execPath, program);
  check?.(folder);
  console.log(`ok: beside ${packages.join(', ')}`);
}

try {
  const nodes = [process.execPath, ...NODES.map(fetchNode)];
  run(root, 'npm', 'pack', '--silent', '--pack-destination', scratch);
  const tarball = join(scratch, readdirSync(scratch)[0]);
  run(root, 'npx', 'publint', '--strict', tarball);
  run(root, 'npx', 'attw', tarball, '--format', 'ascii');

  checkAlone('tarball', tarball, nodes);
  checkAlone('git', `git+${pathToFileURL(root)}`, nodes);
  for (const neighbours of NEIGHBOURS) checkBeside(neighbours, tarball);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
