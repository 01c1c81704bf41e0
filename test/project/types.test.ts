import { expect, it } from 'vitest';
import { typeCheck } from '../support/typeCheck.js';

it('types flow through the operators with no annotation', async () => {
  expect(await typeCheck(['test/types/flow.ts'])).toBe('');
});
