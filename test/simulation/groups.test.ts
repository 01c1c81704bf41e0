import * as rxtick from 'rxtick';
import { expect, it } from 'vitest';
import { judgeGroups } from './groupModel.js';
import { playGroups, printHistory } from './groupScenario.js';
import { complaintsOf, seeds } from './seeds.js';

it('keeps JobGroups to the model, whatever is called and whatever goes wrong', async () => {
  const simulate = async (seed) => {
    const history = await playGroups(rxtick, seed);
    if (process.env.SEED) printHistory(history);
    return judgeGroups(history);
  };
  expect(await complaintsOf(simulate, seeds(150))).toEqual([]);
});
