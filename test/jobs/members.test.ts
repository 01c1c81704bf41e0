// Each member of `JobGroup`. It behaves the same in memory and with a store.
import { Subject } from 'rxjs';
import { at, cron } from 'rxtick';
import { describe, expect, it } from 'vitest';
import { groups, STATES } from '../support/groups.js';

describe.each(STATES)('%s', (_, hasStore) => {
  const setUp = (options) => {
    const all = groups(hasStore);
    return { ...all, ...all.add(options) };
  };

  describe('set', () => {
    it.each([
      ['a period', '1h'],
      ['cron text', '0 * * * *'],
      ['English', 'every hour'],
      ['AWS text', 'rate(1 hour)'],
      ['a Schedule', cron('0 * * * *', { timeZone: 'UTC' })],
      ['JSON', cron('0 * * * *', { timeZone: 'UTC' }).toJSON()],
      ['JSON text', JSON.stringify(cron('0 * * * *', { timeZone: 'UTC' }))],
      ['code', { next: (after) => (Math.floor(after / 3_600_000) + 1) * 3_600_000 }],
    ])("takes %s, whatever the group's dialect", async (_, when) => {
      const { jobs, work, starts, to } = setUp({ dialect: 'kubernetes' });
      jobs.set('a', when, work('a'));
      await to(7300);
      expect(starts).toEqual(['a 3600 at 3600', 'a 7200 at 7200']);
    });

    it("reads text in the job's zone and dialect, or else in the group's", async () => {
      const { jobs, work, starts, to } = setUp({ timeZone: 'Asia/Tokyo', dialect: 'quartz' });
      // The first of January 1970 was a Thursday, which is 5 in Quartz and 4 in Spring.
      jobs.set('group', '0 0 10 ? * 5', work('group'));
      jobs.set('own', '0 0 10 ? * 4', work('own'), { timeZone: 'UTC', dialect: 'spring' });
      await to(80_000);
      expect(starts).toEqual(['group 3600 at 3600', 'own 36000 at 36000']);
    });

    it('loses and repeats nothing when the same schedule is set again and again', async () => {
      const { jobs, work, starts, to, world } = setUp();
      // These come before the ticks that are due at the same instant.
      for (let time = 0; time <= 50_000; time += 500) world.at(time, () => jobs.set('a', '10s', work('a')));
      await to(55);
      expect(starts).toEqual([10, 20, 30, 40, 50].map((second) => `a ${second} at ${second}`));
    });

    it('counts a changed schedule from now, and keeps the tick that was due', async () => {
      const { jobs, work, starts, to, world } = setUp();
      world.at(60_000, () => jobs.set('a', '25s', work('new')));
      jobs.set('a', '1m', work('old'));
      await to(110);
      expect(starts).toEqual(['new 60 at 60', 'new 75 at 75', 'new 100 at 100']);
    });

    it.each([{}, { timeout: '1h' }])('lets a run go on, and does not overlap it, when given %o', async (options) => {
      const { jobs, work, starts, ends, to } = setUp();
      jobs.set('a', '1m', work('old', 50));
      await to(61);
      jobs.set('a', '30s', work('new'), options);
      await to(125);
      expect(starts).toEqual(['old 60 at 60', 'new 120 at 120']);
      expect(ends).toEqual(['a 90 skipped', 'a 60 ok', 'a 120 ok']);
    });

    it('runs a one-off schedule once', async () => {
      const { jobs, work, starts, to, settled } = setUp();
      jobs.set('a', at(5000), work('a'));
      await to(10);
      jobs.set('a', at(5000), work('a'));
      await to(100);
      expect(starts).toEqual(['a 5 at 5']);
      expect(await settled(jobs.status('a'))).not.toHaveProperty('nextAt');
    });
  });

  describe('delete', () => {
    it('stops the ticks, lets a run finish without waiting for it, and leaves no timer', async () => {
      const { jobs, work, ends, to, world } = setUp();
      jobs.set('a', '1m', work('a', 20), { staleAfter: '1h' });
      await to(61);
      await jobs.delete('a');
      expect([ends, await jobs.list()]).toEqual([[], []]);
      await to(200);
      expect([ends, world.clock.pending]).toEqual([['a 60 ok'], 0]);
    });

    it.each([false, true])('can be called by the work itself, with forget: %s', async (forget) => {
      const { jobs, work, ends, to, ofType } = setUp();
      jobs.set('a', '1m', () => jobs.delete('a', { forget }));
      jobs.set('b', '1m', work('b'));
      await to(130);
      expect([ends, ofType('error')]).toEqual([['a 60 ok', 'b 60 ok', 'b 120 ok'], []]);
    });

    it('does not let a job that is set again overlap its last run', async () => {
      const { jobs, work, starts, to } = setUp();
      jobs.set('a', '1m', work('old', 90));
      await to(61);
      await jobs.delete('a');
      jobs.set('a', '1m', work('new'));
      await to(190);
      expect(starts).toEqual(['old 60 at 60', 'new 180 at 180']);
    });

    it('starts none of the ticks that wait', async () => {
      const { jobs, work, starts, to } = setUp();
      jobs.set('a', '10s', work('a', 35), { overlap: 'concat' });
      await to(41);
      await jobs.delete('a');
      await to(200);
      expect(starts).toEqual(['a 10 at 10']);
    });
  });

  describe('pause and resume', () => {
    it("skip the ticks of the pause, even with catchUp: 'all', and never replay them", async () => {
      const { jobs, work, ends, to } = setUp({ catchUp: 'all' });
      jobs.set('a', '1m', work('a'));
      await to(70);
      await jobs.pause('a');
      await to(200);
      expect(await jobs.status('a')).toMatchObject({ paused: true, lastRun: { scheduledAt: 60_000 } });
      await jobs.resume('a');
      await to(250);
      expect(ends).toEqual(['a 60 ok', 'a 120 skipped', 'a 180 skipped', 'a 240 ok']);
    });

    it('take effect in the order of the calls, and outlast set', async () => {
      const { jobs, work } = setUp();
      jobs.set('a', '1m', work('a'));
      await Promise.all([jobs.pause('a'), jobs.resume('a'), jobs.resume('a'), jobs.pause('a'), jobs.pause('a')]);
      jobs.set('a', '2m', work('a'));
      expect(await jobs.status('a')).toMatchObject({ paused: true });
    });

    it('do not replay a tick of a pause that the machine slept through', async () => {
      const { jobs, work, starts, to, machine } = setUp();
      jobs.set('a', '1m', work('a'));
      await jobs.pause('a');
      await to(10);
      machine.lead += 60_000;
      await jobs.resume('a');
      machine.jump(0);
      await to(70);
      expect(starts).toEqual(['a 120 at 60']);
    });
  });

  describe('runNow', () => {
    it('gives the Run, also in a pause', async () => {
      const { jobs, to } = setUp();
      jobs.set('a', '1h', () => 42);
      await to(5);
      await jobs.pause('a');
      expect(await jobs.runNow('a')).toMatchObject({ status: 'ok', value: 42, tick: { scheduledAt: 5000 } });
    });

    it.each([
      ['exhaust', 'skipped', ['a 60 ok']],
      ['concat', 'ok', ['a 60 ok']],
      ['switch', 'ok', ['a 60 superseded']],
    ])('obeys the policy %s', async (overlap, status, scheduled) => {
      const { jobs, work, ends, to, settled, state } = setUp({ overlap });
      jobs.set('a', '1m', work('a', 10));
      await to(61);
      expect(await settled(jobs.runNow('a'))).toMatchObject({ status });
      await to(100);
      expect([ends.filter((end) => end.startsWith('a 60')), state.mostAtOnce]).toEqual([scheduled, 1]);
    });

    it.each([
      ['exhaust', 65],
      ['concat', 65],
      ['switch', 60],
    ])('displaces no scheduled tick under %s', async (overlap, start) => {
      const { jobs, work, starts, to, state } = setUp({ overlap });
      jobs.set('a', '1m', work('a', 10));
      await to(55);
      void jobs.runNow('a');
      await to(100);
      expect([starts, state.mostAtOnce]).toEqual([['a 55 at 55', `a 60 at ${start}`], 1]);
    });
  });

  describe('status and list', () => {
    it('are plain JSON that follows the runs', async () => {
      const { jobs, work, to } = setUp();
      const idle = { name: 'a', schedule: 'every 1m in UTC', running: false, paused: false, stale: false, failures: 0 };
      const fail = () => Promise.reject(new Error('no disk'));
      jobs.set('a', '1m', work('a', 10));
      expect(await jobs.list()).toStrictEqual([{ ...idle, nextAt: 60_000 }]);
      await to(65);
      expect(await jobs.status('a')).toStrictEqual({ ...idle, nextAt: 120_000, running: true });
      await to(75);
      const ok = { scheduledAt: 60_000, startedAt: 60_000, durationMs: 10_000, status: 'ok' };
      expect(await jobs.status('a')).toStrictEqual({ ...idle, nextAt: 120_000, lastOkAt: 70_000, lastRun: ok });

      jobs.set('a', '1m', fail);
      await to(185);
      const lastRun = { scheduledAt: 180_000, startedAt: 180_000, durationMs: 0, status: 'failed', error: 'no disk' };
      expect(await jobs.status('a')).toMatchObject({ failures: 2, lastOkAt: 70_000, lastRun });
      jobs.set('a', '1m', work('a'));
      await to(245);
      expect(await jobs.status('a')).toMatchObject({ failures: 0, lastOkAt: 241_000 });
    });

    it('do not count a skipped tick as the last run', async () => {
      const { jobs, work, to } = setUp();
      jobs.set('a', '1m', work('a', 70));
      await to(125);
      expect(await jobs.status('a')).not.toHaveProperty('lastRun');
    });
  });

  describe('events', () => {
    it('tell of each start and end, once for all the attempts of a run', async () => {
      const { jobs, events, to } = setUp();
      let attempts = 0;
      jobs.set('a', '1m', async () => (++attempts < 3 ? Promise.reject(new Error('busy')) : 'done'), { retry: 2 });
      await to(61);
      const tick = { scheduledAt: 60_000, firedAt: 60_000, nextAt: 120_000, index: 0, missed: 0 };
      expect(events).toEqual([
        { type: 'start', name: 'a', tick },
        { type: 'end', name: 'a', run: { tick, startedAt: 60_000, durationMs: 0, status: 'ok', value: 'done' } },
      ]);
    });
  });

  describe('stop', () => {
    it('resolves once the runs have ended, and then events completes', async () => {
      const { jobs, work, ends, to, settled, world } = setUp();
      let hasCompleted = false;
      jobs.events.subscribe({ complete: () => (hasCompleted = true) });
      jobs.set('a', '1m', work('a', 10), { staleAfter: '1h' });
      jobs.set('b', '65s', work('b'));
      await to(61);
      const stopped = jobs.stop();
      await to(69);
      expect(hasCompleted).toBe(false);
      await settled(stopped);
      expect([ends, world.now, hasCompleted, world.clock.pending]).toEqual([['a 60 ok'], 70_000, true, 0]);
      await jobs.stop();
    });

    it.each([
      ['20 seconds, and waits for the rollback', {}, 3, 84],
      ['20 seconds, and waits 5 more at most', {}, 100, 86],
      ['drain, and waits for cleanup', { drain: '2s', cleanup: '1m' }, 30, 93],
    ])('cuts a run off after %s', async (_, options, rollback, end) => {
      const { jobs, work, ends, to, settled, world } = setUp(options);
      jobs.set('a', '1m', work('a', 1000, rollback));
      await to(61);
      await settled(jobs.stop());
      expect([ends, world.now]).toEqual([['a 60 cancelled'], end * 1000]);
    });

    it('waits for the run of a job that was deleted', async () => {
      const { jobs, work, ends, to, settled } = setUp();
      jobs.set('a', '1m', work('a', 10));
      await to(61);
      await jobs.delete('a');
      await settled(jobs.stop());
      expect(ends).toEqual(['a 60 ok']);
    });

    it('is called by until, which stays subscribed until the runs have ended', async () => {
      const until = new Subject();
      const { jobs, work, ends, to } = setUp({ until });
      jobs.set('a', '1m', work('a', 10));
      await to(61);
      until.next();
      jobs.set('late', '1s', work('late'));
      await to(69);
      expect(until.observed).toBe(true);
      await to(200);
      expect([ends, until.observed]).toEqual([['a 60 ok'], false]);
    });

    it('resolves for a group with no jobs', async () => {
      const { jobs, world } = setUp();
      await jobs.stop();
      expect(world.clock.pending).toBe(0);
    });
  });
});
