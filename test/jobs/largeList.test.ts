import { describe, expect, it } from 'vitest';
import { groups, STATES } from '../support/groups.js';

describe.each(STATES)('%s', (_, hasStore) => {
  it('lists a large group whole and in order, though a job is deleted meanwhile', async () => {
    const { jobs } = groups(hasStore).add();
    const names = Array.from({ length: 2001 }, (_, index) => `${2001 - index}`);
    for (const name of names) jobs.set(name, '1h', () => {});
    const [statuses] = await Promise.all([jobs.list(), jobs.delete('1')]);
    expect(statuses.map(({ name }) => name)).toEqual(names);
  });
});
