import { NEVER, of } from 'rxjs';
import { at, JobGroup, memoryStore } from 'rxtick';
import { describe, expect, it, vi } from 'vitest';
import { groups, STATES } from '../support/groups.js';
import { expectRefusal } from '../support/schedules.js';

const { get, advance, delete: remove } = memoryStore();

it.each([
  [{ timeZone: 'Mars/Base' }, /Mars\/Base/],
  [{ dialect: 'vixie' }, /dialect "vixie"/],
  [{ store: { get, advance, delete: remove } }, /has no swap method/],
  [{ ttl: 5 }, /ttl 5/],
  [{ concurrency: 0 }, /concurrency 0/],
  [{ drain: 'soon' }, /drain "soon"/],
  [{ cleanup: -1 }, /cleanup -1/],
  [{ unref: 'yes' }, /unref "yes"/],
  [{ until: 5 }, /until/],
  [{ overlap: 'merge' }, /overlap "merge"/],
  [{ timezone: 'UTC' }, /timezone/],
])('refuses a group with %o', (options, message) => expectRefusal(() => new JobGroup(options), message));

describe.each(STATES)('%s', (_, hasStore) => {
  const setUp = (options) => {
    const all = groups(hasStore);
    return { ...all, ...all.add(options) };
  };

  it.each([
    ['61 * * * *', {}, /61/],
    ['every blue moon', {}, /blue/],
    ['0 0 30 2 *', {}, /can never occur/],
    [at(-5), {}, /can never occur/],
    [undefined, {}, /undefined/],
    ['1m', { timeZone: 'Mars/Base' }, /Mars\/Base/],
    ['1m', { timeout: '20 parsecs' }, /timeout/],
    ['1m', { retry: -1 }, /retry/],
    ['1m', { catchUp: 'none' }, /catchUp/],
    ['1m', { grace: 'some' }, /grace/],
    ['1m', { jitter: -5 }, /jitter/],
    ['1m', { immediate: 1 }, /immediate/],
    ['1m', { staleAfter: 0 }, /staleAfter/],
    ['1m', { afterCrash: 'panic' }, /afterCrash/],
    ['1m', { concurrency: 2 }, /concurrency/],
  ])('set refuses %s with %o, names the job, and keeps the old one', async (when, options, message) => {
    const { jobs, work, starts, to } = setUp();
    jobs.set('tenant 7', '1m', work('old'));
    for (const part of [/^job "tenant 7": /, message])
      expectRefusal(() => jobs.set('tenant 7', when, work('new'), options), part);
    await to(61);
    expect(starts).toEqual(['old 60 at 60']);
  });

  it('set refuses a bad name, work that is no function, and a group that has stopped', async () => {
    const { jobs, work } = setUp();
    expectRefusal(() => jobs.set('', '1m', work('a')), /job name ""/);
    expectRefusal(() => jobs.set(7, '1m', work('a')), /job name 7/);
    expectRefusal(() => jobs.set('a', '1m', Promise.resolve()), /job "a": work/);
    await jobs.stop();
    expectRefusal(() => jobs.set('a', '1m', work('a')), /the group has stopped/);
  });

  it.each(['delete', 'pause', 'resume', 'runNow', 'status'])('%s rejects an unknown name', async (method) => {
    const error = { name: 'ScheduleError', message: expect.stringContaining('job "constructor": is not set') };
    await expect(setUp().jobs[method]('constructor')).rejects.toMatchObject(error);
  });

  it('takes any text as a name', async () => {
    const { jobs, ends, to, ofType } = setUp();
    const names = [
      '__proto__',
      'constructor',
      'a',
      'job:a',
      'lease:a',
      "'; --",
      '../x',
      '\0',
      '\ud800',
      'é'.repeat(5000),
    ];
    for (const name of names) jobs.set(name, '1m', () => {});
    await jobs.pause('a');
    await to(61);
    expect(ends.sort()).toEqual(names.map((name) => `${name} 60 ${name === 'a' ? 'skipped' : 'ok'}`).sort());
    expect([(await jobs.list()).map(({ name }) => name), ofType('error')]).toEqual([names, []]);
  });

  it('lets no job that throws, hangs or has a broken schedule harm another', async () => {
    const { jobs, work, starts, to, ofType } = setUp();
    const next = (after) => (after < 60_000 ? 60_000 : JSON.parse('{'));
    jobs.set('throws', '1m', () => JSON.parse('{'));
    jobs.set('odd', '1m', () => Promise.reject(Object.create(null)));
    jobs.set('hangs', '1m', () => NEVER);
    jobs.set('broken', { next }, () => {});
    jobs.set('fine', '1m', work('fine'));
    await to(130);
    expect(starts).toEqual(['fine 60 at 60', 'fine 120 at 120']);
    expect(ofType('error')).toEqual([{ type: 'error', name: 'broken', error: expect.any(SyntaxError) }]);
    expect((await jobs.list()).map(({ failures }) => failures)).toEqual([2, 2, 0, 0, 0]);
  });

  it.each([
    ['a promise of an Observable', async () => of(1), /Observable/],
    ['a generator', function* () {}, /generator/],
    ['an async generator', async function* () {}, /generator/],
  ])('fails work that is %s, which would never run', async (_, work, message) => {
    const { jobs } = setUp();
    jobs.set('a', '1h', work);
    expect(await jobs.runNow('a')).toMatchObject({
      status: 'failed',
      error: { message: expect.stringMatching(message) },
    });
  });

  it('logs a failure only while nobody listens', async () => {
    const { machine, to } = setUp();
    const log = vi.spyOn(console, 'error').mockImplementation(() => {});
    const error = new Error('no disk');
    const jobs = new JobGroup({ scheduler: machine, store: hasStore ? machine.store : undefined });
    jobs.set('%s', '1m', () => Promise.reject(error));
    jobs.set('fine', '1m', () => {});
    await to(61);
    jobs.events.subscribe();
    await to(121);
    expect(log.mock.calls).toEqual([['rxtick: job', '"%s"', 'failed:', error]]);
    log.mockRestore();
  });
});
