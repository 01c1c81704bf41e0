// Replicas with a lease behave like one process that runs the policy.
import { delay, merge } from 'rxjs';
import { manualTick, resumeTick, wallClockTick } from 'rxtick';
import { describe, expect, it } from 'vitest';
import { replicas } from '../../support/replicas.js';

const ticksOf = (starts) => starts.map((start) => Number(start.split(' ')[1]));

describe.each(['exhaust', 'switch', 'concat'])('under %s', (policy) => {
  it('starts each tick in one replica, and the others report it once it has ended there', async () => {
    const { add, to, starts, fences } = replicas(policy);
    const [a, b] = [add('a'), add('b', { lead: -1000 })];
    await to(64);
    expect([a.runs, b.runs]).toEqual([[], []]);
    await to(150);
    expect(starts).toEqual(['a 60 at 60', 'a 120 at 120']);
    expect(a.runs).toEqual(['60 ok', '120 ok']);
    expect(b.runs).toEqual(['60 skipped elsewhere', '120 skipped elsewhere']);
    expect(fences).toEqual([1, 2]);
  });

  it('keeps the lease through a run of many ttls', async () => {
    const { add, to, starts, state } = replicas(policy, { when: '1h', duration: 50 * 60_000 });
    const [a] = [add('a'), add('b', { lead: -1000 })];
    await to(7000);
    expect([starts, a.runs, state.overlaps]).toEqual([['a 3600 at 3600'], ['3600 ok'], 0]);
  });

  it('repeats nothing for a slow clock', async () => {
    const { add, to, starts } = replicas(policy);
    add('a');
    const slow = add('slow', { lead: -40_000, source: (scheduler) => wallClockTick('1m', { scheduler, since: 0 }) });
    await to(170);
    expect(starts).toEqual(['a 60 at 60', 'a 120 at 120']);
    expect(slow.runs.slice(-2)).toEqual(['60 skipped elsewhere', '120 skipped elsewhere']);
  });

  it('takes no lease while a tick is delayed, so a deploy then loses nothing', async () => {
    const delayed = (by) => (scheduler) => wallClockTick('1m', { scheduler }).pipe(delay(by, scheduler));
    const { add, to, starts } = replicas(policy);
    const a = add('a', { source: delayed(10_000) });
    add('b', { source: delayed(20_000) });
    await to(65);
    a.until.next();
    await to(100);
    expect([starts, a.endedAt]).toEqual([['b 60 at 80'], 65]);
  });

  it('counts the timeout from the start of the work, and raises the mark after it', async () => {
    const { add, to, world } = replicas(policy, { when: '1h', duration: 60_000, options: { timeout: '10s' } });
    const a = add('a');
    await to(3590);
    world.cutOff(40_000);
    await to(3631);
    expect(a.runs).toEqual([]);
    await to(3660);
    expect([a.runs, await world.store.get('job')]).toEqual([['3600 timeout'], 3_600_000]);
  });

  it('raises the mark after a failure', async () => {
    const onStart = () => {
      throw new Error('broken');
    };
    const { add, to, world } = replicas(policy, { onStart });
    const [a, b] = [add('a'), add('b', { lead: -1000 })];
    await to(70);
    expect([a.runs, b.runs, await world.store.get('job')]).toEqual([['60 failed'], ['60 skipped elsewhere'], 60_000]);
  });

  it('holds the lease while cancelled work cleans up', async () => {
    const options = { timeout: '50s', cleanup: '2m' };
    const { add, to, starts, state } = replicas(policy, { duration: 99_000, rollback: 100_000, options });
    add('a');
    add('b', { lead: -1000 });
    await to(250);
    expect(starts[0]).toBe('a 60 at 60');
    expect([starts.length, state.overlaps]).toEqual([2, 0]);
  });

  it('hands over at once when drain cuts a run off', async () => {
    const { add, to, starts } = replicas(policy, { when: '1h', duration: 60_000, options: { drain: '2s' } });
    const [a] = [add('a'), add('b', { lead: -1000 })];
    await to(3601);
    a.until.next();
    await to(3608);
    expect([a.runs, a.endedAt]).toEqual([['3600 cancelled'], 3603]);
    expect(starts).toEqual(['a 3600 at 3600', expect.stringMatching(/^b 3600 at/)]);
  });

  it('takes the lease for a tick that is no occurrence, and leaves the mark alone', async () => {
    const { add, to, world, starts, state } = replicas(policy);
    let manual;
    await to(1);
    add('a', { source: (scheduler) => (manual = manualTick({ scheduler })) });
    add('b', { source: (scheduler) => wallClockTick('1h', { scheduler, immediate: true }) });
    await to(2);
    manual.tick();
    await to(30);
    expect(starts[0]).toBe('b 1 at 1');
    expect([starts.length, state.overlaps]).toEqual([policy === 'exhaust' ? 1 : 2, 0]);
    expect(await world.store.get('job')).toBeUndefined();
  });

  it('neither overlaps nor repeats while replicas have different schedules', async () => {
    const { add, to, starts, state } = replicas(policy, { duration: 25_000 });
    add('old', { when: '30s' });
    add('new', { when: '20s' });
    await to(600);
    const ticks = ticksOf(starts);
    expect(ticks.length).toBeGreaterThan(10);
    expect([ticks, state.overlaps]).toEqual([[...new Set(ticks)].sort((x, y) => x - y), 0]);
  });

  it('leaves no timer and no holder after unsubscribing', async () => {
    const { add, to, world } = replicas(policy, { duration: 50_000 });
    const all = [add('a'), add('b')];
    await to(70);
    for (const { subscription } of all) subscription.unsubscribe();
    await to(70);
    expect(world.clock.pending).toBe(0);
    expect(JSON.parse((await world.store.swap('lease:job')).text)).not.toHaveProperty('holder');
  });
});

describe('under exhaust', () => {
  it('skips on every replica a tick that comes during a run, however slow its clock', async () => {
    const { add, to, starts } = replicas('exhaust', { duration: 70_000 });
    const [a, slow] = [add('a'), add('slow', { lead: -20_000 })];
    await to(179);
    expect(starts).toEqual(['a 60 at 60']);
    expect(a.runs).toEqual(['120 skipped', '60 ok']);
    expect(slow.runs.slice(-2).sort()).toEqual(['120 skipped', '60 skipped elsewhere']);
  });

  it('runs every third tick when the work takes more than two', async () => {
    const { add, to, starts, state } = replicas('exhaust', { when: '500ms', duration: 1200 });
    for (const name of 'abc') add(name);
    await to(15);
    expect([ticksOf(starts), state.overlaps]).toEqual([[0.5, 2, 3.5, 5, 6.5, 8, 9.5, 11, 12.5, 14], 0]);
  });
});

describe('under concat', () => {
  it('replays in order the ticks that passed while all were down', async () => {
    const { add, to, starts } = replicas('concat');
    const a = add('a');
    await to(100);
    a.machine.kill();
    await to(250);
    add('b');
    add('c');
    await to(290);
    expect(ticksOf(starts)).toEqual([60, 120, 180, 240]);
  });

  it.each([
    ['joins late', { source: (scheduler) => wallClockTick('1m', { scheduler }) }],
    ['has a fast clock', { lead: 100_000, source: (scheduler) => wallClockTick('1m', { scheduler }) }],
  ])('lets no replica that %s jump the queue', async (_, late) => {
    const { add, to, starts } = replicas('concat', { duration: ({ scheduledAt }) => (scheduledAt > 60_000 ? 1 : 2e5) });
    const a = add('a');
    await to(190);
    // The holder is slow to ask again, which leaves the lease free for the other.
    const isRead = (method, _key, expected, next) => method === 'swap' && expected === next;
    a.machine.mishaps.push((...call) => isRead(...call) && { replyDelay: 4000 });
    add('late', late);
    await to(500);
    expect(ticksOf(starts).slice(0, 8)).toEqual([60, 120, 180, 240, 300, 360, 420, 480]);
  });

  it('does not wait long for a tick that nobody has, even after a manual run', async () => {
    let manual;
    const { add, to, starts } = replicas('concat', { when: '1h', duration: 100_000 });
    const old = add('old');
    await to(4000);
    old.machine.kill();
    await to(10_000);
    add('new', {
      source: (scheduler) => merge(wallClockTick('1h', { scheduler }), (manual = manualTick({ scheduler }))),
    });
    manual.tick();
    await to(10_801);
    expect(starts).toEqual(['old 3600 at 3600', 'new 10000 at 10000', 'new 10800 at 10800']);
  });

  it('does not let a manual tick overtake the ticks that wait', async () => {
    let manual;
    const source = (scheduler) =>
      merge(resumeTick(scheduler.store, 'job', '1m', { scheduler }), (manual = manualTick({ scheduler })));
    const { add, to, starts } = replicas('concat', { duration: 130_000, source });
    add('a');
    await to(185);
    manual.tick();
    await to(600);
    expect(ticksOf(starts)).toEqual([60, 120, 180, 185, 240]);
  });
});

describe('under switch', () => {
  it('cancels the run wherever it is, and starts only once that has let go', async () => {
    const shared = { duration: 500_000, rollback: 4000, options: { cleanup: '5s' } };
    const { add, to, starts, state } = replicas('switch', shared);
    const a = add('a', { when: '1 * * * *' });
    add('b', { when: '2 * * * *' });
    await to(150);
    expect(a.runs).toEqual(['60 superseded']);
    expect([ticksOf(starts), state.overlaps]).toEqual([[60, 120], 0]);
  });
});
