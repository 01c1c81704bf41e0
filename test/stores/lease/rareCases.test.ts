// The corners of a lease, which the simulation seldom reaches.
import { map, merge, take } from 'rxjs';
import { manualTick, wallClockTick } from 'rxtick';
import { expect, it } from 'vitest';
import { replicas } from '../../support/replicas.js';

const hourly = { when: '1h', duration: 100_000 };
const withoutTimes = (starts) => starts.map((start) => start.replace(/ at .*/, ''));
const isTake = (method, _key, _expected, next) => method === 'swap' && next?.includes('holder');

it('runs the latest tick after a long outage, under exhaust', async () => {
  const { add, to, world, starts } = replicas('exhaust');
  const a = add('a');
  await to(10);
  world.cutOff(240_000);
  await to(290);
  expect([withoutTimes(starts), a.runs]).toEqual([['a 240'], ['60 skipped', '120 skipped', '180 skipped', '240 ok']]);
});

it.each([
  ['rerun', ['a 3600', 'a 3600']],
  ['skip', ['a 3600']],
])(
  'with afterCrash: %s, decides whether a lone replica runs again what lost its lease',
  async (afterCrash, expected) => {
    const { add, to, world, starts } = replicas('exhaust', { ...hourly, leaseOptions: { afterCrash } });
    add('a');
    await to(3605);
    world.cutOff(60_000);
    await to(4000);
    expect(withoutTimes(starts)).toEqual(expected);
  },
);

it("does not hand a cut-off run over with afterCrash: 'skip'", async () => {
  const options = { ...hourly, options: { drain: '1s' }, leaseOptions: { afterCrash: 'skip' } };
  const { add, to, starts } = replicas('exhaust', options);
  const [a] = [add('a'), add('b', { lead: -1000 })];
  await to(3605);
  a.until.next();
  await to(4000);
  expect(withoutTimes(starts)).toEqual(['a 3600']);
});

it('gives up work that blocks its process for longer than the ttl each time', async () => {
  const { add, to, starts, world } = replicas('exhaust', { ...hourly, onStart: (machine) => machine.freeze(40_000) });
  world.latency = () => 1;
  const a = add('a');
  await to(4000);
  expect([starts.length, a.runs.at(-1)]).toEqual([3, '3600 failed']);
});

it('starts no work with a lease that expired while its reply was under way', async () => {
  const { add, to, starts, world } = replicas('exhaust', hourly);
  const [a] = [add('a'), add('b', { lead: -1000 })];
  a.machine.mishaps.push((...call) => isTake(...call) && (a.machine.freeze(60_000), {}));
  await to(4000);
  expect([withoutTimes(starts), world.clock.pending]).toEqual([['b 3600'], 2]);
});

it('does not blame an unfinished tick for the death of a manual run', async () => {
  const { add, to, starts, world } = replicas('exhaust', { leaseOptions: { afterCrash: 'skip' } });
  const unfinished = { scheduledAt: 60_000, crashes: 0 };
  const record = { version: 1, writes: 1, fence: 1, holder: 'dead', ttl: 30_000, unfinished, extra: 'run now' };
  await to(50);
  await world.store.swap('lease:job', undefined, JSON.stringify(record));
  add('a');
  await to(100);
  expect(withoutTimes(starts)).toEqual(['a 60']);
});

it('leaves an unfinished tick that it cannot rebuild to a replica that has it', async () => {
  const source = (scheduler) => wallClockTick('1m', { scheduler }).pipe(map((tick) => ({ ...tick, tenant: 7 })));
  const { add, to, starts } = replicas('concat', { source, duration: 100_000 });
  await to(10);
  const [a, b] = [add('a'), add('b', { lead: -1000 })];
  await to(100);
  add('late');
  await to(125);
  a.machine.kill();
  b.machine.freeze(40_000);
  await to(200);
  expect(withoutTimes(starts)).toEqual(['a 60', 'b 60']);
});

it('goes on with an interrupted tick after a long downtime, and not with one that was skipped before it', async () => {
  const { add, to, starts } = replicas('exhaust', { duration: 70_000, leaseOptions: { ttl: '6s' } });
  const a = add('a');
  await to(190);
  a.machine.kill();
  await to(220);
  add('b');
  await to(230);
  expect(withoutTimes(starts)).toEqual(['a 60', 'a 180', 'b 180']);
});

it.each([{ skippedUpTo: 1e12 }, { unfinished: { scheduledAt: 1e12, crashes: 0 } }])(
  'is not blocked by %o, from a clock that was wrong',
  async (fields) => {
    const { add, to, starts, world } = replicas('exhaust');
    await world.store.swap(
      'lease:job',
      undefined,
      JSON.stringify({ version: 1, writes: 1, fence: 1, ttl: 0, ...fields }),
    );
    add('a');
    await to(70);
    expect(starts).toEqual(['a 60 at 60']);
  },
);

it('reports a mark that is far in the future', async () => {
  const { add, to, world } = replicas('exhaust', { source: (scheduler) => wallClockTick('1m', { scheduler }) });
  await world.store.advance('job', 1e12);
  const a = add('a');
  await to(200);
  expect(a.errors.map(String)).toEqual([expect.stringMatching(/The mark of "job" is .* in the future/)]);
});

it('cancels a run in the same replica at once, under switch', async () => {
  const { add, to, starts } = replicas('switch', { duration: 100_000 });
  add('a');
  await to(121);
  expect(starts).toEqual(['a 60 at 60', 'a 120 at 120']);
});

it('skips what comes during a run if the queue has no room', async () => {
  const { add, to, starts } = replicas('concat', { duration: 70_000, options: { maxQueue: 0 } });
  add('a');
  await to(200);
  expect(starts).toEqual(['a 60 at 60', 'a 180 at 180']);
});

it('ends a finished stream after a ttl, if the store does not come back', async () => {
  const source = (scheduler) => merge(wallClockTick('1m', { scheduler }), manualTick()).pipe(take(1));
  const { add, to, world } = replicas('exhaust', { source });
  const a = add('a');
  await to(61);
  world.cutOff(1e9);
  await to(200);
  expect([a.runs, Math.round(a.endedAt / 5) * 5]).toEqual([['60 ok'], 95]);
});

it('errors the stream if onError throws', async () => {
  const onError = (error) => {
    throw error;
  };
  const { add, to, world } = replicas('exhaust', { leaseOptions: { onError } });
  const a = add('a');
  await to(10);
  world.cutOff(100_000);
  await to(70);
  expect(a.error).toEqual(new Error('ECONNREFUSED'));
});
