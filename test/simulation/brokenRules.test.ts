// The simulation can fail: each rule of the lease is broken in a copy of the source, and some seed has to complain.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { expect, it } from 'vitest';
import { tempFolder } from '../support/tempFolder.js';
import { judge } from './leaseChecks.js';
import { playLeases } from './leaseScenario.js';

async function rxtickWith(file, right, wrong) {
  const source = readFileSync(`src/stores/lease/${file}`, 'utf8');
  expect(source, 'the rule has moved').toContain(right);
  const setup = (builder) =>
    builder.onLoad({ filter: new RegExp(`lease.${file}$`) }, () => ({
      contents: source.replace(right, wrong),
      loader: 'ts',
    }));
  const options = { entryPoints: ['src/index.ts'], bundle: true, format: 'esm', write: false };
  const { outputFiles } = await build({ ...options, plugins: [{ name: 'break', setup }] });
  const path = join(tempFolder(), 'broken.mjs');
  writeFileSync(path, outputFiles[0].text);
  return import(path);
}

// prettier-ignore
const BREAKS = [
  ['a held lease is not taken', 'overlap', 'rules.ts', 'age < record.ttl', 'age < record.ttl / 10'],
  ['the holder renews', 'overlap', 'Holding.ts', 'void this.renew()', 'undefined'],
  ['a holder that cannot renew stops', 'overlap', 'Holding.ts', 'safeUntil - abortMargin(ttl)', 'safeUntil + 9 * ttl'],
  ['the lease is held through cleanup', 'overlap', 'LeasedRun.ts', 'ended = run;', 'resolve((ended = run));'],
  ['the fence rises', 'fence', 'rules.ts', 'record.fence + 1', 'Math.max(record.fence, 1)'],
  ['a marked tick is over', 'repeat', 'rules.ts', 'isUpTo(each, mark) ||', ''],
  ['a run raises the mark', 'repeat', 'LeasedRun.ts', 'if (mark !== undefined)', 'if (false)'],
  ["'skip' never starts a tick again", 'repeat', 'rules.ts', "settings.afterCrash === 'skip'", 'false'],
  ["a dead holder's tick is run again", 'loss', 'rules.ts', "settings.afterCrash === 'skip'", 'true'],
  ['a holder gets time to return from an outage', 'repeat', 'rules.ts', 'benefitOfDoubt > 0', 'false'],
  ['a replica keeps trying in an outage', 'loss', 'Replica.ts', 'stored.onError(error);', 'backlog.giveUp(() => true, SKIPPED);'],
  ['a tick that came during a run is skipped', 'policy', 'rules.ts', "situation.overlap === 'exhaust' &&", 'false &&'],
  ['a newer tick cancels the run', 'policy', 'Holding.ts', 'if (this.seen.record.superseded)', 'if (false)'],
];

it.each(BREAKS)('notices a break of the rule that %s', async (_, kind, ...change) => {
  const broken = await rxtickWith(...change);
  let seed = 0;
  let complaint;
  while (!complaint && seed++ < 1000)
    complaint = judge(await playLeases(broken, seed)).find((each) => each.startsWith(kind));

  expect(complaint).toMatch(kind);
});
