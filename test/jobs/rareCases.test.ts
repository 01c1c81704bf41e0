// Unusual orders of calls, deploys and clock changes.
import { at, backoff } from 'rxtick';
import { describe, expect, it } from 'vitest';
import { groups, STATES } from '../support/groups.js';
import { runNode } from '../support/runNode.js';

const [HOUR, DAY] = [3600, 86_400];
const ticksOf = (starts) => starts.map((start) => Number(start.split(' ')[1]));

describe.each(STATES)('%s', (_, hasStore) => {
  const setUp = (options) => {
    const all = groups(hasStore);
    return { ...all, ...all.add(options) };
  };

  it('lets a run go on in a pause, under switch', async () => {
    const { jobs, work, ends, to } = setUp({ overlap: 'switch' });
    jobs.set('a', '1m', work('a', 90));
    await to(70);
    await jobs.pause('a');
    await to(170);
    expect(ends).toEqual(['a 120 skipped', 'a 60 ok']);
  });

  it('keeps the ticks that were due before brief pauses, and skips those that were due in any of them', async () => {
    const { jobs, work, starts, to } = setUp({ overlap: 'concat' });
    jobs.set('a', '10s', (tick, context) => work('a', tick.index === 0 ? 45 : 0)(tick, context));
    for (const from of [29, 33, 49]) {
      await to(from).then(() => jobs.pause('a'));
      await to(from + 2).then(() => jobs.resume('a'));
    }
    await to(61);
    expect(ticksOf(starts)).toEqual([10, 20, 40, 60]);
  });

  it('keeps ten pauses apart, and joins the oldest ones', async () => {
    const { jobs, work, starts, to } = setUp({ overlap: 'concat' });
    jobs.set('a', '10s', (tick, context) => work('a', tick.index === 0 ? 235 : 0)(tick, context));
    for (let tick = 20; tick <= 220; tick += 20) {
      await to(tick - 1).then(() => jobs.pause('a'));
      await to(tick + 1).then(() => jobs.resume('a'));
    }
    await to(249);
    expect(ticksOf(starts)).toEqual([10, 50, 70, 90, 110, 130, 150, 170, 190, 210, 230, 240]);
  });

  it('does not count work that cleans up as running', async () => {
    const { jobs, work, to } = setUp({ timeout: '1s' });
    jobs.set('a', '1m', work('a', 10, 4));
    await to(62);
    expect(await jobs.status('a')).toMatchObject({ running: false, lastRun: { status: 'timeout' } });
  });

  it('is not blocked by a pause that ended while the clock was a year ahead', async () => {
    const { jobs, work, starts, to, machine } = setUp();
    jobs.set('a', '1h', work('a'));
    await to(1).then(() => jobs.pause('a'));
    machine.lead += 365 * DAY * 1000;
    await jobs.resume('a');
    machine.lead = 0;
    await to(HOUR + 1);
    expect(ticksOf(starts)).toEqual([HOUR]);
  });

  it('does not run an immediate tick in a pause', async () => {
    const { jobs, work, ends, to } = setUp({ concurrency: 1 });
    jobs.set('first', '1h', work('first', 10), { immediate: true });
    await to(1);
    jobs.set('a', '1h', work('a'), { immediate: true });
    await jobs.pause('a');
    await to(20);
    expect(ends).toEqual(['first 0 ok', 'a 1 skipped']);
  });

  it.each(['stop', 'delete'])('makes no tick after a subscriber to stale has called %s', async (method) => {
    const { jobs, work, starts, to, world } = setUp();
    jobs.set('a', '1h', work('a'));
    await to(600);
    jobs.events.subscribe(({ type }) => type === 'stale' && jobs[method]('a'));
    jobs.set('a', '1h', work('a'), { staleAfter: '5m' });
    await to(2 * HOUR);
    expect([starts, world.clock.pending]).toEqual([[], 0]);
  });

  it('keeps one queue when set is given a new retry each time, and uses the latest', async () => {
    const { jobs, work, starts, ends, to, world } = setUp({ overlap: 'concat' });
    const slowAtFirst = (tick, context) => work('a', tick.index === 0 ? 200 : 1)(tick, context);
    for (const time of [0, 90_000, 150_000, 210_000])
      world.at(time, () => jobs.set('a', '1m', slowAtFirst, { retry: backoff() }));
    await to(270);
    expect(starts).toEqual(['a 60 at 60', 'a 120 at 260', 'a 180 at 261', 'a 240 at 262']);

    let attempts = 0;
    jobs.set('a', '1m', () => Promise.reject(++attempts), { retry: 5 });
    await to(301);
    jobs.set('a', '1m', work('a', 10), { timeout: '2s' });
    await to(370);
    expect([attempts, ends.at(-1)]).toEqual([6, 'a 360 timeout']);
  });

  it('cancels the run of the earlier policy when overlap becomes switch', async () => {
    const { jobs, work, ends, to, state } = setUp();
    jobs.set('a', '1m', work('a', 500));
    await to(70);
    jobs.set('a', '1m', work('a'), { overlap: 'switch' });
    await to(170);
    expect([ends, state.mostAtOnce]).toEqual([['a 60 superseded', 'a 120 ok'], 1]);
  });

  it('does not let runNow displace a tick that waits for a place, under switch', async () => {
    const { jobs, work, ends, to, settled } = setUp({ concurrency: 1, overlap: 'switch' });
    jobs.set('first', '1h', work('first', 10));
    jobs.set('a', '1h', work('a'));
    await to(HOUR + 1);
    expect(await settled(jobs.runNow('a'))).toMatchObject({ status: 'skipped' });
    await to(HOUR + 20);
    expect(ends).toContain('a 3600 ok');
  });

  it('starts no tick that waits for a place once drain has run out', async () => {
    const { jobs, work, starts, to, settled } = setUp({ concurrency: 1, cleanup: 0 });
    for (const name of 'ab') jobs.set(name, '1h', work(name, 100));
    await to(HOUR + 1);
    await settled(jobs.stop());
    expect(starts).toEqual(['a 3600 at 3600']);
  });

  it('catches up more ticks than a policy queues by default', async () => {
    const { jobs, work, ends, to, machine } = setUp({ catchUp: 'all' });
    jobs.set('a', '1s', (tick, context) => tick.index === 0 && work('a', 0.1)(tick, context));
    await to(0.5);
    machine.jump(1_200_000);
    await to(0.9);
    expect(ends.filter((end) => end.endsWith('ok'))).toHaveLength(1200);
  });

  it.each([
    ['a little, repeats nothing', -30_000, [60, 70]],
    ['by days, follows it', -2 * DAY * 1000, [60, 70 - 2 * DAY, 80 - 2 * DAY, 90 - 2 * DAY, 100 - 2 * DAY]],
  ])('given a new schedule after the clock was set back %s', async (_, by, expected) => {
    const { jobs, work, starts, to, machine } = setUp();
    jobs.set('a', '1m', work('a'));
    await to(65);
    machine.jump(by);
    await to(66);
    jobs.set('a', '10s', work('a'));
    await to(105);
    // With a store, the mark holds such ticks back, and the error event says so.
    expect(ticksOf(starts)).toEqual(hasStore && by < -DAY ? [60] : expected);
  });

  it('tells two schedules that are code apart', async () => {
    const { jobs, work, starts, to } = setUp({ catchUp: 'all' });
    const each = (period) => ({ next: (after) => (Math.floor(after / period) + 1) * period });
    jobs.set('a', each(3_600_000), work('a'));
    await to(200);
    jobs.set('a', each(60_000), work('a'));
    await to(250);
    expect(ticksOf(starts)).toEqual([240]);
  });

  it('spreads an H by the name, and shows the first jittered tick at once', async () => {
    const { jobs, starts, work, to } = setUp();
    await to(10);
    for (const name of 'abcdef') jobs.set(name, 'H * * * *', () => {});
    jobs.set('daily', '@daily', work('daily'), { jitter: '12h' });
    const nextAts = (await jobs.list()).map(({ nextAt }) => nextAt);
    expect(new Set(nextAts).size).toBeGreaterThan(4);
    await to(2 * DAY);
    expect(starts).toEqual([`daily ${DAY} at ${Math.floor(nextAts.at(-1) / 1000)}`]);
  });

  it("cuts an error's message short", async () => {
    const { jobs } = setUp();
    jobs.set('a', '1h', () => Promise.reject(new Error('x'.repeat(5000))));
    await jobs.runNow('a');
    expect(await jobs.status('a')).toMatchObject({ running: false, lastRun: { error: 'x'.repeat(1000) } });
  });
});

describe('on replicas', () => {
  it.each([0, 5])('runs once a one-off job that forgets itself after %i seconds', async (seconds) => {
    const { add, starts, to, world } = groups();
    for (const { jobs, work } of [add(), add({}, -300), add({}, -5000)])
      jobs.set('a', at(60_000), (...given) =>
        work('a', seconds)(...given).then(() => jobs.delete('a', { forget: true })),
      );
    await to(300);
    expect([ticksOf(starts), await world.store.get('a'), await world.store.swap('lease:a')]).toEqual([
      [60],
      undefined,
      undefined,
    ]);
  });

  it('does not repeat a run when the job is forgotten before another replica has seen its end', async () => {
    const { add, starts, to } = groups();
    const [one, other] = [add(), add()];
    for (const { jobs, work } of [one, other]) jobs.set('a', '1h', work('a', 22));
    await to(HOUR + 23);
    await one.jobs.delete('a', { forget: true });
    await to(HOUR + 200);
    expect(ticksOf(starts)).toEqual([HOUR]);
  });

  it('starts afresh when a job that was forgotten in a run is set again at once', async () => {
    const { add, starts, to } = groups();
    const { jobs, work } = add({ catchUp: 'all' });
    jobs.set('a', '1h', work('a', 200));
    await to(HOUR + 190).then(() => jobs.delete('a', { forget: true }));
    await to(HOUR + 210);
    jobs.set('a', '1m', work('a'));
    await to(HOUR + 250);
    expect(ticksOf(starts)).toEqual([HOUR, HOUR + 240]);
  });

  it.each([
    ['is set again before its forget has finished', 10, (mine) => mine],
    ['has run since another replica forgot it', 70, (_, other) => other],
  ])('catches up a job that %s', async (_, stopAt, choose) => {
    const { add, starts, to, world, settled } = groups();
    world.latency = () => 10;
    const [mine, other] = [add(), add()];
    for (const { jobs, work } of [mine, other]) jobs.set('a', '1m', work('a'));
    await to(5);
    void choose(mine, other).jobs.delete('a', { forget: true });
    await to(5.001);
    mine.jobs.set('a', '1m', mine.work('a'));
    await to(stopAt).then(() => settled(Promise.all([mine.jobs.stop(), other.jobs.stop()])));
    await to(130);
    const { jobs, work } = add();
    jobs.set('a', '1m', work('a'));
    await to(140);
    expect(ticksOf(starts).at(-1)).toBe(120);
  });

  it.each(['stop', 'kill'])('takes over a run from a replica with the old schedule, at its %s', async (how) => {
    const { add, starts, to, settled } = groups();
    const old = add();
    old.jobs.set('a', '0 2 * * *', old.work('old', 600));
    await to(2 * HOUR + 60);
    const { jobs, work } = add();
    jobs.set('a', '0 2 * * 1-5', work('new', 600));
    await to(2 * HOUR + 70);
    await (how === 'stop' ? settled(old.jobs.stop()) : old.machine.kill());
    await to(DAY);
    expect(starts).toEqual(['old 7200 at 7200', expect.stringMatching(/^new 7200/)]);
  });

  it('still catches up after a replica with another schedule has come and gone', async () => {
    const { add, starts, to, settled } = groups();
    const start = (when) => {
      const { jobs, work } = add();
      jobs.set('a', when, work('a'));
      return jobs;
    };
    const first = start('0 2 * * *');
    await to(5 * HOUR);
    await settled(start('0 3 * * *').stop());
    await to(2 * DAY + HOUR).then(() => settled(first.stop()));
    await to(2 * DAY + 3 * HOUR).then(() => start('0 2 * * *'));
    await to(3 * DAY);
    expect(ticksOf(starts)).toEqual([0, 1, 2].map((day) => day * DAY + 2 * HOUR));
  });

  it.each([
    ['a brief pause loses none of it', 1, [60, 120, 180, 240]],
    ['a pause that has skipped it is never undone', 15, [60]],
  ])('with a backlog and then a restart, %s', async (_, pause, expected) => {
    const { add, starts, to, settled } = groups();
    const start = () => {
      const { jobs, work } = add({ catchUp: 'all' });
      jobs.set('a', '1m', work('a', 10));
      return jobs;
    };
    await settled(start().stop());
    await to(241);
    const jobs = start();
    await to(242).then(() => jobs.pause('a'));
    await to(242 + pause).then(() => jobs.resume('a'));
    await settled(jobs.stop());
    start();
    await to(299);
    expect(ticksOf(starts)).toEqual(expected);
  });

  it('runs a one-off job whose time passed during a restart', async () => {
    const { add, starts, to, settled } = groups();
    for (const time of [0, 100]) {
      await to(time);
      const { jobs, work } = add();
      jobs.set('a', at(60_000), work('a'));
      await to(time + 10).then(() => settled(jobs.stop()));
    }
    expect(starts).toEqual(['a 60 at 100']);
  });

  it('counts a tick that has killed three replicas as a failure', async () => {
    const { add, to } = groups();
    const all = [add(), add(), add(), add()];
    for (const { jobs, machine } of all) jobs.set('a', '1h', () => (machine.kill(), new Promise(() => {})));
    await to(HOUR + 200);
    const { jobs } = all.find(({ machine }) => !machine.isDead);
    expect(await jobs.status('a')).toMatchObject({
      failures: 1,
      lastRun: { error: expect.stringMatching(/given up/) },
    });
  });

  it('does not let a result that is saved late replace a newer one, or count twice', async () => {
    const { add, to, world } = groups();
    const [late, other] = [add(), add({}, -1000)];
    await to(10);
    for (const { jobs, work } of [late, other])
      jobs.set('a', '1m', (...given) => work('a', 5)(...given).then(() => Promise.reject(new Error('no disk'))));
    await to(61);
    const isSave = (method, key) => method === 'swap' && key === 'job:a';
    late.machine.mishaps.push(
      (...call) => isSave(...call) && (world.at(66_000, () => late.machine.freeze(80_000)), { replyDelay: Infinity }),
    );
    await to(170);
    expect(await other.jobs.status('a')).toMatchObject({ failures: 2, lastRun: { scheduledAt: 120_000 } });
  });

  it('rejects runNow when the lease cannot be taken, and does not run it later', async () => {
    const { add, to, world, settled, starts } = groups();
    const { jobs, work, machine } = add();
    jobs.set('a', '@daily', work('a'));
    await to(1);
    machine.mishaps.push((_, key) => key === 'lease:a' && (world.cutOff(100_000), {}));
    await expect(settled(jobs.runNow('a'))).rejects.toThrow('ECONNREFUSED');
    await to(HOUR);
    expect([starts, (await jobs.status('a')).failures]).toEqual([[], 0]);
  });

  it.each(['works', 'is away'])('keeps no process alive with unref, while the store %s', async (state) => {
    const program = `
      import { JobGroup, memoryStore } from 'rxtick';
      const store = { ...memoryStore() };
      const jobs = new JobGroup({ store, unref: true });
      jobs.events.subscribe();
      const alive = setInterval(() => {}, 1000);
      jobs.set('a', '50ms', () => {
        if (${state === 'is away'}) store.swap = () => Promise.reject(new Error('away'));
        setTimeout(() => clearInterval(alive), 200).unref();
      });
      process.on('exit', () => console.log('exits'));`;
    expect(await runNode(['--input-type=module', '-e', program])).toBe('exits\n');
  });
});
