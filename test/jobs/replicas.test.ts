// What a store adds: replicas act as one, and a restart loses nothing.
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { groups } from '../support/groups.js';

const [HOUR, DAY] = [3600, 86_400];
const ticksOf = (starts) => starts.map((start) => Number(start.split(' ')[1]));

it('runs each tick in one replica, and all report the same status', async () => {
  const { add, starts, to } = groups();
  const all = [add(), add(), add()];
  for (const { jobs, work } of all) jobs.set('a', '1m', work('a', 10));
  for (const [second, running] of [
    [125, true],
    [131, false],
  ]) {
    await to(second);
    const [first, ...others] = await Promise.all(all.map(({ jobs }) => jobs.status('a')));
    expect(first).toMatchObject({ running, lastRun: { scheduledAt: running ? 60_000 : 120_000 } });
    expect(others).toEqual([first, first]);
  }
  expect(ticksOf(starts)).toEqual([60, 120]);
});

it('pauses all replicas, and runNow obeys the lease', async () => {
  const { add, starts, to, settled } = groups();
  const [one, other] = [add(), add()];
  for (const { jobs, work } of [one, other]) jobs.set('a', '1m', work('a', 10));
  await one.jobs.pause('a');
  await to(130);
  await other.jobs.resume('a');
  await to(181);
  expect(await settled(other.jobs.runNow('a'))).toMatchObject({ status: 'skipped' });
  expect(starts).toEqual(['a 180 at 180']);
});

it.each([
  ['rerun', [3600, 3600]],
  ['skip', [3600]],
])('afterCrash: %s', async (afterCrash, expected) => {
  const { add, starts, to } = groups();
  await to(10);
  const [one, other] = [add({ ttl: '6s' }), add({ ttl: '6s' }, -1000)];
  for (const { jobs, work } of [one, other]) jobs.set('a', '1h', work('a', 10), { afterCrash });
  await to(3601);
  one.machine.kill();
  await to(3608);
  expect(ticksOf(starts)).toEqual(expected);
  await to(3700);
  expect(await other.jobs.status('a')).toMatchObject({ running: false });
});

it('leaves a tick that waits for a place to an idle replica', async () => {
  const { add, starts, to } = groups();
  await to(10);
  const [busy, idle] = [add({ concurrency: 1 }), add({ concurrency: 1 }, -2000)];
  busy.jobs.set('long', '1h', busy.work('long', 600));
  for (const { jobs, work } of [busy, idle]) jobs.set('short', '1h', work('short'));
  await to(4500);
  expect(starts).toEqual(['long 3600 at 3600', 'short 3600 at 3602']);
});

it('calls no job stale that another replica keeps running', async () => {
  const { add, to } = groups();
  await to(10);
  const [runner, idle] = [add(), add({}, -5000)];
  for (const { jobs, work } of [runner, idle]) jobs.set('a', '1m', work('a'), { staleAfter: '3m' });
  await to(HOUR);
  expect([idle.ofType('start'), idle.ofType('stale')]).toEqual([[], []]);
});

describe('after a restart', () => {
  /** Each life is `[from, to, when]`. */
  async function live(lives, options, during = () => {}) {
    const all = groups();
    for (const [from, to, when] of lives) {
      await all.to(from);
      const { jobs, work } = all.add();
      all.jobs = jobs;
      jobs.set('a', when, work('a'), options);
      await during(jobs, from);
      await all.to(to);
      await all.settled(jobs.stop());
    }
    return all;
  }

  it.each([
    ['latest', [60, 240]],
    ['all', [60, 120, 180, 240]],
  ])('catchUp: %s runs what was missed', async (catchUp, expected) => {
    const lives = [
      [0, 70, '1m'],
      [250, 290, '1m'],
    ];
    expect(ticksOf((await live(lives, { catchUp })).starts)).toEqual(expected);
  });

  it('runs a first tick that was missed, but none from before the job was first set', async () => {
    const lives = [
      [70, 80, '1m'],
      [130, 140, '1m'],
    ];
    expect((await live(lives, { catchUp: 'all' })).starts).toEqual(['a 120 at 130']);
  });

  it('replays nothing for a schedule that was changed, however often it restarts', async () => {
    // Day 4 of 1970 was a Monday, and day 9 a Saturday.
    const lives = [
      [0, 5 * DAY, 'every monday at noon'],
      [9 * DAY, 9 * DAY + HOUR, 'every day at noon'],
      [9 * DAY + 2 * HOUR, 10 * DAY, 'every day at noon'],
    ];
    expect(ticksOf((await live(lives, { catchUp: 'all' })).starts)).toEqual([4.5 * DAY, 9.5 * DAY]);
  });

  it('replays nothing for a schedule that is changed while the job is being loaded', async () => {
    const { add, to, starts, settled } = await live([[0, 10, '1h']]);
    await to(500);
    const { jobs, work, machine } = add();
    machine.mishaps.push((method) => method === 'get' && { replyDelay: 1000 });
    jobs.set('a', '1h', work('a'));
    await to(500);
    jobs.set('a', '1m', work('a'));
    await to(550);
    await settled(jobs.stop());
    expect(starts).toEqual(['a 540 at 540']);
  });

  it('runs once a day on a machine that is on for less time than the jitter', async () => {
    const lives = Array.from({ length: 14 }, (_, day) => [day * DAY + 8 * HOUR, day * DAY + 10 * HOUR, '@daily']);
    const { starts, jobs } = await live(lives, { jitter: '23h' }, async (jobs, from) => {
      // The machine is off when the delay ends.
      if (from < DAY)
        expect(((await jobs.status('a')).nextAt / 1000) % DAY).toSatisfy((at) => at < 8 * HOUR || at > 10 * HOUR);
    });
    const days = ticksOf(starts).map((tick) => tick / DAY);
    expect(days.length).toBeGreaterThanOrEqual(12);
    expect(days).toEqual(days.map((_, index) => index + 1));
    expect(await jobs.status('a')).toMatchObject({ failures: 0 });
  });

  it('is still paused, and does not replay the pause after resuming', async () => {
    const lives = [
      [0, 70, '1m'],
      [130, 190, '1m'],
      [200, 210, '1m'],
      [250, 260, '1m'],
    ];
    const act = (jobs, from) => (from === 0 ? jobs.pause('a') : from === 200 && jobs.resume('a'));
    expect((await live(lives, { catchUp: 'all' }, act)).starts).toEqual(['a 240 at 250']);
  });

  it('forget leaves nothing in the store, also after a run in progress', async () => {
    const { add, to, world } = groups();
    const { jobs, work } = add();
    jobs.set('a', '1m', work('a', 10));
    await to(125);
    await jobs.delete('a', { forget: true });
    await to(200);
    const { store } = world;
    expect(await Promise.all([store.get('a'), store.swap('job:a'), store.swap('lease:a')])).toEqual(
      Array(3).fill(undefined),
    );
  });
});

describe('while the store is away', () => {
  it.each(['pause', 'resume', 'status', 'list', 'runNow'])('%s rejects with the cause', async (method) => {
    const { add, to, world, settled, starts } = groups();
    const { jobs, work } = add();
    jobs.set('a', '1h', work('a'));
    await to(1);
    for (const [kind, cause] of [
      ['refusing', 'ECONNREFUSED'],
      ['silent', 'No answer about "a"'],
    ]) {
      world.cutOff(30_000, kind);
      await expect(settled(jobs[method]('a'))).rejects.toThrow(cause);
    }
    await to(100);
    expect([(await jobs.status('a')).paused, starts]).toEqual([false, []]);
  });

  it('reports errors, and runs the tick when the store is back, even if it was away at the start', async () => {
    const { add, to, world, starts } = groups();
    const { jobs, work, ofType } = add();
    world.cutOff(4_000_000);
    jobs.set('a', '1h', work('a'));
    await to(4100);
    expect(ticksOf(starts)).toEqual([3600]);
    expect(ofType('error')[0]).toEqual({ type: 'error', name: 'a', error: new Error('ECONNREFUSED') });
  });

  it('saves the result of a run later', async () => {
    const { add, to, world } = groups();
    await to(10);
    const [one, other] = [add(), add({}, -1000)];
    for (const { jobs, work } of [one, other]) jobs.set('a', '1h', work('a', 5));
    await to(3601);
    world.cutOff(60_000);
    await to(3700);
    expect(await other.jobs.status('a')).toMatchObject({ lastOkAt: 3_605_000 });
  });

  it.each(['refusing', 'silent'])('stop ends soon after drain if it is %s', async (kind) => {
    const { add, to, world, settled } = groups();
    const { jobs, work } = add();
    jobs.set('a', '1m', work('a', 5));
    await to(61);
    world.cutOff(1e9, kind);
    await settled(jobs.stop());
    expect(world.now).toBeLessThanOrEqual(61_000 + 20_000 + 10_000);
  });

  it('forget rejects, and can be asked for again', async () => {
    const { add, to, world, settled } = groups();
    const { jobs, work } = add();
    jobs.set('a', '1m', work('a'));
    await to(70);
    world.cutOff(5000);
    await expect(settled(jobs.delete('a', { forget: true }))).rejects.toThrow('ECONNREFUSED');
    await to(80);
    await jobs.delete('a', { forget: true });
    expect(await world.store.swap('job:a')).toBeUndefined();
  });
});

describe('format 1', () => {
  const fixture = JSON.parse(readFileSync('test/fixtures/jobs-v1.json', 'utf8'));

  it('opens whole, and knows its schedule again', async () => {
    const { add, to, world, starts } = groups();
    await to(400);
    await world.store.advance('a', 120_000);
    await world.store.swap('job:a', undefined, JSON.stringify(fixture));
    const { jobs, work } = add();
    jobs.set('a', '* * * * *', work('a'), { catchUp: 'all' });
    const { failures, lastOkAt, lastRun } = fixture;
    expect(await jobs.status('a')).toMatchObject({ paused: false, failures, lastOkAt, lastRun });
    await to(410);
    expect(ticksOf(starts)).toEqual([300, 360]);
  });

  it('is what a job writes', async () => {
    const { add, to, world } = groups();
    const { jobs } = add();
    const work = ({ scheduledAt }) => scheduledAt === 60_000 || Promise.reject(new Error('no disk'));
    jobs.set('a', '1h', work);
    const steps = [
      [10, () => jobs.set('a', '* * * * *', work)],
      [130, () => jobs.pause('a')],
      [140, () => jobs.resume('a')],
      [150, () => jobs.pause('a')],
      [250, () => jobs.resume('a')],
    ];
    for (const [second, step] of steps) await to(second).then(step);
    expect(JSON.parse((await world.store.swap('job:a')).text)).toEqual(fixture);
  });

  it.each(['{', '{"version":2}', '{"version":1,"pauses":[null]}', '{"version":1,"failures":"2"}'])(
    'reports %s with its key, runs nothing, and never overwrites it',
    async (text) => {
      const { add, to, world, starts } = groups();
      await world.store.swap('job:a', undefined, text);
      const { jobs, work, ofType } = add();
      for (const name of 'ab') jobs.set(name, '1m', work(name));
      await to(70);
      await expect(jobs.pause('a')).rejects.toThrow('"job:a"');
      expect(ofType('error')[0].error.message).toContain('"job:a"');
      expect([starts, (await world.store.swap('job:a')).text]).toEqual([['b 60 at 60'], text]);
    },
  );
});
