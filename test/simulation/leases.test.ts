import * as rxtick from 'rxtick';
import { expect, it } from 'vitest';
import { judge } from './leaseChecks.js';
import { playLeases, printHistory } from './leaseScenario.js';
import { complaintsOf, seeds } from './seeds.js';

it('keeps every promise of a lease, whatever goes wrong', async () => {
  const complaints = await complaintsOf(async (seed) => {
    const history = await playLeases(rxtick, seed);
    if (process.env.SEED) printHistory(history);
    return judge(history);
  }, seeds(300));
  expect(complaints).toEqual([]);
});
