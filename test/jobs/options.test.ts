// Each option of `JobGroup`. It behaves the same in memory and with a store.
import { describe, expect, it } from 'vitest';
import { groups, STATES } from '../support/groups.js';

const startOf = (start) => Number(start.split(' ').at(-1));

describe.each(STATES)('%s', (_, hasStore) => {
  const setUp = (options) => {
    const all = groups(hasStore);
    return { ...all, ...all.add(options) };
  };

  it.each([
    [undefined, ['a 120 skipped', 'a 60 ok']],
    ['switch', ['a 60 superseded']],
    ['concat', ['a 60 ok']],
  ])('overlap: %s', async (overlap, expected) => {
    const { jobs, work, ends, to, state } = setUp({ overlap });
    jobs.set('a', '1m', work('a', 70));
    await to(170);
    expect([ends, state.mostAtOnce]).toEqual([expected, 1]);
  });

  it("prefers the job's own timeout to the group's", async () => {
    const { jobs, work, ends, to } = setUp({ timeout: '5s' });
    jobs.set('group', '1m', work('group', 10));
    jobs.set('own', '1m', work('own', 10), { timeout: '20s' });
    await to(80);
    expect(ends).toEqual(['group 60 timeout', 'own 60 ok']);
    expect((await jobs.list()).map(({ failures }) => failures)).toEqual([1, 0]);
  });

  it.each([
    [undefined, ['a 240 at 10']],
    ['all', ['a 60 at 10', 'a 120 at 11', 'a 180 at 12', 'a 240 at 13']],
  ])('catchUp: %s, after a sleep', async (catchUp, expected) => {
    const { jobs, work, starts, to, machine } = setUp();
    jobs.set('a', '1m', work('a'), { catchUp });
    await to(10);
    machine.jump(240_000);
    await to(30);
    expect(starts).toEqual(expected);
  });

  it('grace skips a tick that is too late after a sleep, or after its wait in the queue', async () => {
    const { jobs, work, ends, to, machine } = setUp({ grace: '15s' });
    jobs.set('slept', '1h', work('slept'));
    await to(10);
    machine.jump(3_620_000);
    await to(10);
    jobs.set('queued', '20s', work('queued', 38), { overlap: 'concat' });
    await to(61);
    expect(ends).toEqual(['slept 3600 skipped', 'queued 3640 ok', 'queued 3660 skipped']);
  });

  it('jitter delays each job by its own stable time, which status shows and grace leaves out', async () => {
    const { jobs, work, starts, to } = setUp({ jitter: '10m', grace: '1s' });
    const names = [...'abcdefgh'];
    for (const name of names) jobs.set(name, '1h', work(name));
    await to(3000);
    const nextAts = (await jobs.list()).map(({ nextAt }) => Math.floor(nextAt / 1000));
    await to(8000);
    const delays = names.map((name) => starts.filter((start) => start.startsWith(name)).map(startOf));
    expect(delays).toEqual(nextAts.map((nextAt) => [nextAt, nextAt + 3600]));
    expect(nextAts.every((nextAt) => nextAt >= 3600 && nextAt <= 4200)).toBe(true);
    expect(new Set(nextAts).size).toBeGreaterThan(5);
  });

  it('immediate runs a job when it is first set, and not when it is set again', async () => {
    const { jobs, work, starts, to } = setUp({ immediate: true });
    await to(5);
    jobs.set('a', '1m', work('a'));
    await to(10);
    jobs.set('a', '30s', work('a'));
    await to(40);
    expect(starts).toEqual(['a 5 at 5', 'a 30 at 30']);
  });

  it('staleAfter gives one event, and another only after the job has recovered', async () => {
    const { jobs, to, ofType } = setUp();
    const work = ({ scheduledAt }) => scheduledAt === 600_000 || Promise.reject(new Error('down'));
    jobs.set('a', '1m', work, { staleAfter: '150s' });
    const look = async (second) => (await to(second), [ofType('stale').length, (await jobs.status('a')).stale]);
    expect([await look(149), await look(150), await look(599)]).toEqual([
      [0, false],
      [1, true],
      [1, true],
    ]);
    expect([await look(749), await look(750), await look(2000)]).toEqual([
      [1, false],
      [2, true],
      [2, true],
    ]);
    expect(ofType('stale')).toEqual([undefined, 600_000].map((lastOkAt) => ({ type: 'stale', name: 'a', lastOkAt })));
  });

  it('staleAfter notices work that hangs', async () => {
    const { jobs, to, ofType } = setUp();
    jobs.set('a', '1m', () => new Promise(() => {}), { staleAfter: '5m' });
    await to(301);
    expect(ofType('stale')).toHaveLength(1);
  });

  it('concurrency limits the runs at once, in order, and the wait is not part of the timeout', async () => {
    const { jobs, work, starts, ends, to, state } = setUp({ concurrency: 2, timeout: '15s' });
    for (const name of 'abcde') jobs.set(name, '1h', work(name, 10));
    await to(3700);
    expect(starts).toEqual(['a 3600 at 3600', 'b 3600 at 3600', 'c 3600 at 3610', 'd 3600 at 3610', 'e 3600 at 3620']);
    expect([ends.filter((end) => end.endsWith('ok')).length, state.mostAtOnce]).toEqual([5, 2]);
  });

  it('concurrency counts work that cleans up', async () => {
    const { jobs, work, starts, to } = setUp({ concurrency: 1, timeout: '10s' });
    jobs.set('a', '1h', work('a', 100, 3));
    jobs.set('b', '1h', work('b'));
    await to(3700);
    expect(starts).toEqual(['a 3600 at 3600', 'b 3600 at 3613']);
  });

  it('runs 2,000 jobs that end at once through one place', async () => {
    const { jobs, ends, to } = setUp({ concurrency: 1 });
    jobs.set('first', '1h', async () => {});
    for (let i = 1; i < 2000; i++) jobs.set(`job ${i}`, '1h', () => {});
    await to(3601);
    expect(ends.filter((end) => end.endsWith('ok'))).toHaveLength(2000);
  });
});
