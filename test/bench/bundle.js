import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';

const ENTRIES = {
  rxtick: 'export { wallClockTick, skipMissed, jitter, timeoutSwitch } from "../../dist/esm/index.js"',
  croner: 'export { Cron } from "croner"',
  'cron-schedule':
    'export { parseCronExpression } from "cron-schedule"; export * from "cron-schedule/schedulers/timer-based.js"',
};

export const BUNDLED = Object.keys(ENTRIES);

const buildForBrowser = (contents) =>
  build({
    stdin: { contents, resolveDir: import.meta.dirname },
    bundle: true,
    minify: true,
    format: 'esm',
    external: ['rxjs'],
    write: false,
    metafile: true,
  });

/** Bytes for a browser, minified and gzipped, with RxJS left out. */
export async function bundleSize(library) {
  const { outputFiles } = await buildForBrowser(ENTRIES[library]);
  return gzipSync(outputFiles[0].contents, { level: 9 }).length;
}

/** What each folder adds to rxtick's bundle before gzip. The built package has no folders, so this reads the source. */
export async function bundleParts() {
  const { metafile } = await buildForBrowser(ENTRIES.rxtick.replace('dist/esm/index.js', 'src/index.ts'));
  const parts = {};
  for (const [path, { bytesInOutput }] of Object.entries(Object.values(metafile.outputs)[0].inputs)) {
    const [, folder] = /(?:src|node_modules)\/(.*)\//.exec(path) ?? [];
    if (folder && bytesInOutput > 0) parts[folder] = (parts[folder] ?? 0) + bytesInOutput;
  }
  return parts;
}
