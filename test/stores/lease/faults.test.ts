// What a lease does when a holder dies or freezes, and when the store is away or its replies are lost.
import { describe, expect, it } from 'vitest';
import { replicas } from '../../support/replicas.js';

const hourly = { when: '1h', duration: 20_000 };
const startOf = (start) => Number(start.split(' ').at(-1));
const withoutTimes = (starts) => starts.map((start) => start.replace(/ at .*/, ''));

describe.each(['exhaust', 'switch', 'concat'])('under %s', (policy) => {
  it("runs a dead holder's tick again within about a ttl, with a higher fence", async () => {
    const { add, to, starts, fences } = replicas(policy, hourly);
    const [a, b] = [add('a'), add('b', { lead: -1000 })];
    await to(3605);
    a.machine.kill();
    await to(3700);
    expect([withoutTimes(starts), fences, b.runs]).toEqual([['a 3600', 'b 3600'], [1, 2], ['3600 ok']]);
    expect(startOf(starts[1])).toBeGreaterThanOrEqual(3630);
    expect(startOf(starts[1])).toBeLessThan(3635);
  });

  it('takes a tick over in a replica that started in the middle of its run', async () => {
    const { add, to, starts } = replicas(policy, hourly);
    const a = add('a');
    await to(3605);
    add('b');
    await to(3615);
    a.machine.kill();
    await to(3700);
    expect(withoutTimes(starts)).toEqual(['a 3600', 'b 3600']);
  });

  it("never starts a tick again with afterCrash: 'skip'", async () => {
    const { add, to, starts } = replicas(policy, { ...hourly, leaseOptions: { afterCrash: 'skip' } });
    const [a, b] = [add('a'), add('b', { lead: -1000 })];
    await to(3605);
    a.machine.kill();
    await to(7300);
    expect([withoutTimes(starts), b.runs]).toEqual([
      ['a 3600', 'b 7200'],
      ['3600 skipped elsewhere', '7200 ok'],
    ]);
  });

  it('gives up, and reports, a tick that has killed its holder three times', async () => {
    const { add, to, starts, world } = replicas(policy, hourly);
    const onStart = (machine) => world.now < 7_000_000 && machine.kill();
    const all = [...'abcde'].map((name) => add(name, { onStart }));
    await to(7300);
    expect(starts.map((start) => start.split(' ')[1])).toEqual(['3600', '3600', '3600', '7200']);
    expect(all.flatMap(({ runs }) => runs)).toContain('3600 failed');
    expect(all.flatMap(({ errors }) => errors.map(String))).toEqual([
      'Error: The tick 1970-01-01T01:00:00.000Z of "job" is given up, because it has lost its holder 3 times',
    ]);
  });

  it.each(['refusing', 'silent'])('stops the work of a holder that finds the store %s', async (kind) => {
    const { add, to, starts, world, state } = replicas(policy, { ...hourly, duration: 100_000 });
    const [a] = [add('a'), add('b', { lead: -1000 })];
    await to(3605);
    world.cutOff(300_000, kind, a.machine);
    await to(3629);
    expect([a.runs, starts.length]).toEqual([['3600 cancelled lease lost'], 1]);
    await to(4000);
    expect([withoutTimes(starts), state.overlaps]).toEqual([['a 3600', 'b 3600'], 0]);
  });

  it('cancels the run of a frozen holder when it wakes, and has given the next holder a higher fence', async () => {
    const { add, to, starts, fences } = replicas(policy, { ...hourly, duration: 100_000 });
    const [a, b] = [add('a'), add('b', { lead: -1000 })];
    await to(3605);
    a.machine.freeze(60_000);
    await to(3666);
    expect([a.runs, fences]).toEqual([['3600 cancelled lease lost'], [1, 2]]);
    await to(4000);
    expect([withoutTimes(starts), b.runs]).toEqual([['a 3600', 'b 3600'], ['3600 ok']]);
  });

  it.each([
    ['refusing', 2000],
    ['refusing', 600_000],
    ['silent', 2000],
    ['silent', 600_000],
  ])('starts nothing while the store is %s for %i ms, and then runs the tick once', async (kind, outage) => {
    const { add, to, starts, world } = replicas(policy, hourly);
    const all = [add('a'), add('b')];
    await to(3599);
    world.cutOff(outage, kind);
    await to(4400);
    expect(starts).toHaveLength(1);
    expect(startOf(starts[0]) * 1000).toBeGreaterThanOrEqual(3_599_000 + outage);
    expect(all.every(({ errors }) => errors.length > 0)).toBe(true);
    expect(all.flatMap(({ runs }) => runs).sort()).toEqual(['3600 ok', '3600 skipped elsewhere']);
  });

  it('does not repeat a run that ended in an outage of many ttls', async () => {
    const { add, to, starts, world } = replicas(policy, hourly);
    const [a, b] = [add('a'), add('b', { lead: -1000 })];
    await to(3615);
    world.cutOff(600_000);
    // The holder reconnects last.
    world.cutOff(607_000, 'refusing', a.machine);
    await to(4400);
    expect([starts, a.runs, b.runs]).toEqual([['a 3600 at 3600'], ['3600 ok'], ['3600 skipped elsewhere']]);
  });

  // One run makes six calls: two reads, the take, a renewal, the mark and the release.
  describe.each([0, 1, 2, 3, 4, 5])('at call %i', (lost) => {
    it.each([
      ['a lost request', { requestDelay: Infinity }],
      ['a lost reply', { replyDelay: Infinity }],
      ['a late request', { requestDelay: 45_000 }],
      ['a late reply', { replyDelay: 45_000 }],
    ])('%s neither loses the tick nor doubles it', async (_, fate) => {
      const { add, to, starts } = replicas(policy, hourly);
      const all = [add('a'), add('b', { lead: -1000 })];
      await to(3599);
      let count = 0;
      all[0].machine.mishaps.push(() => count++ === lost && fate);
      await to(3800);
      expect([starts.length, all[0].machine.mishaps]).toEqual([1, []]);
      expect(all.flatMap(({ runs }) => runs).sort()).toEqual(['3600 ok', '3600 skipped elsewhere']);
    });
  });

  it('keeps few ticks in a long outage, and reports each of the others', async () => {
    const options = policy === 'concat' ? { maxQueue: 3 } : {};
    const { add, to, world } = replicas(policy, { when: '1s', duration: 1, options });
    const a = add('a');
    await to(0.5);
    world.cutOff(2_000_000);
    await to(1000);
    expect(a.runs.length).toBeGreaterThanOrEqual(1000 - 4);
    expect(a.machine.calls.length).toBeLessThan(120);
  });
});
