import { expect, it } from 'vitest';
import { typeCheck } from '../../support/typeCheck.js';

it('infers the state of a poll, and offers only the options that work', async () => {
  expect(await typeCheck(['test/types/polling.ts'])).toBe('');
});
