import { from, lastValueFrom, of, take, toArray } from 'rxjs';
import {
  checkpoint,
  claimTick,
  memoryStore,
  resumeTick,
  sleep,
  timeoutConcat,
  timeoutMerge,
  wallClockTick,
} from 'rxtick';
import { enqueue, tickProcessor } from 'rxtick/bullmq';
import { VirtualClock } from 'rxtick/testing';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { expectRefusal, HOUR, MINUTE, SECOND } from '../support/schedules.js';

/** A virtual clock, and a store whose `fault` can make each call fail, hang or wait. */
function setUp(startAt = 0) {
  const scheduler = new VirtualClock({ startAt });
  const marks = memoryStore();
  const world = { scheduler, marks, errors: [], seconds: [], calls: 0, fault: () => {} };
  const faulty =
    (method) =>
    async (...args) => (world.calls++, await world.fault(), marks[method](...args));
  world.store = { get: faulty('get'), advance: faulty('advance') };
  world.options = { scheduler, onError: (error) => world.errors.push(error) };
  world.listen = (source) =>
    source.subscribe((value) => world.seconds.push((value.tick ?? value).scheduledAt / SECOND));
  world.claim = (options) =>
    world.listen(
      wallClockTick('1s', { scheduler }).pipe(claimTick(world.store, 'job', { ...world.options, ...options })),
    );
  return world;
}
const hang = () => new Promise(() => {});

describe('claimTick', () => {
  it('passes each tick in one replica, and leaves no timer', async () => {
    const { scheduler, claim, seconds, errors } = setUp();
    const replicas = [claim(), claim(), claim()];
    await scheduler.advanceBy('4s');
    replicas.forEach((replica) => replica.unsubscribe());
    expect([seconds, errors, scheduler.pending]).toEqual([[1, 2, 3, 4], [], 0]);
  });

  it('loses none of a backlog that takes a slow store longer than the timeout', async () => {
    const world = setUp();
    world.fault = () => sleep(world.calls % 2 ? 400 : 100, { scheduler: world.scheduler });
    world.claim({ timeout: '500ms' });
    await world.scheduler.suspend('20s');
    await world.scheduler.advanceBy('20.5s');
    expect([world.seconds, world.errors]).toEqual([Array.from({ length: 40 }, (_, i) => i + 1), []]);
  });

  it('does not hold an old failure against a later backlog', async () => {
    const world = setUp();
    world.fault = () => (world.calls === 1 ? Promise.reject('down') : sleep(400, { scheduler: world.scheduler }));
    world.claim({ timeout: '500ms' });
    await world.scheduler.advanceBy('3s');
    await world.scheduler.suspend('10s');
    await world.scheduler.advanceBy('10.5s');
    expect([world.seconds, world.errors]).toEqual([Array.from({ length: 22 }, (_, i) => i + 2), ['down']]);
  });

  it('drops a tick when the store fails, and goes on', async () => {
    const world = setUp();
    world.fault = () => world.calls === 2 && expect.fail('refused');
    world.claim();
    await world.scheduler.advanceBy('3s');
    expect([world.seconds, world.errors.map(({ message }) => message)]).toEqual([[1, 3], ['refused']]);
  });

  it('loses only one tick of a backlog to a call that is never answered', async () => {
    const world = setUp();
    world.fault = () => world.calls === 2 && hang();
    world.claim();
    await world.scheduler.suspend('4s');
    await world.scheduler.advanceBy('5s');
    expect([world.seconds, world.errors.length]).toEqual([[1, 3, 4, 5, 6, 7, 8, 9], 1]);
  });

  it('does not take a blocked event loop for a silent store', async () => {
    const world = setUp();
    const turn = () => sleep(1, { scheduler: world.scheduler });
    world.fault = () => turn().then(turn).then(turn);
    world.claim();
    await world.scheduler.suspend('3s');
    await world.scheduler.stall('6s');
    await world.scheduler.advanceBy('500ms');
    expect([world.seconds, world.errors]).toEqual([[1, 2, 3, 4, 5, 6, 7, 8, 9], []]);
  });

  it('tries every tick, however many calls the store has refused', async () => {
    const world = setUp();
    world.fault = () => Promise.reject('down');
    world.claim();
    await world.scheduler.advanceBy('200s');
    expect([world.calls, world.errors]).toEqual([200, Array(200).fill('down')]);
  });

  it('builds up no stale ticks, and few calls, while the store hangs', async () => {
    const world = setUp();
    world.fault = hang;
    world.claim();
    await world.scheduler.advanceBy('1h');
    expect(world.calls).toBeLessThanOrEqual(100 + 60);
    expect(world.errors.length).toBeGreaterThanOrEqual(3600 - 10);
    expect(world.errors[0]).toMatchObject({ name: 'TimeoutError', message: 'No answer about "job" within 5s' });
    expect(world.seconds).toEqual([]);
  });

  it.each([
    ['answers', '10s'],
    ['never answers', '70s'],
  ])('goes on when a store that hung %s the old calls', async (how, wait) => {
    const world = setUp();
    let release;
    const released = new Promise((resolve) => (release = resolve));
    world.fault = () => released;
    world.claim();
    await world.scheduler.advanceBy('10m');
    world.fault = () => {};
    if (how === 'answers') release();
    await world.scheduler.advanceBy(wait);
    const now = world.scheduler.now() / SECOND;
    expect(world.seconds[0]).toBeGreaterThanOrEqual(590);
    expect(world.seconds.slice(-3)).toEqual([now - 2, now - 1, now]);
  });

  it('reports a mark far in the future once an hour, and no ordinary skew', async () => {
    const world = setUp();
    await world.marks.advance('job', 4 * MINUTE);
    world.claim();
    await world.scheduler.advanceBy('1m');
    expect(world.errors).toEqual([]);
    await world.marks.advance('job', 100 * HOUR);
    await world.scheduler.advanceBy('90m');
    expect(world.errors.map(({ message }) => message)).toEqual(
      Array(2).fill(expect.stringMatching(/"job" is 4d.* in the future.*store\.delete/)),
    );
  });

  it('tells console.error by default', async () => {
    const logged = vi.spyOn(console, 'error').mockImplementation(() => {});
    onTestFinished(() => logged.mockRestore());
    const world = setUp();
    world.fault = () => Promise.reject('down');
    world.claim({ onError: undefined });
    await world.scheduler.advanceBy('1s');
    expect(logged.mock.calls).toEqual([['rxtick:', '"job"', 'down']]);
  });
});

describe('resumeTick', () => {
  const resume = (world, options) =>
    world.listen(resumeTick(world.store, 'job', '10s', { ...world.options, ...options }));

  it.each([
    ['no mark', undefined, {}, [40, 50], 35],
    ['no mark, and since', undefined, { since: 15_000 }, [20, 30, 40, 50], 15],
    ['a mark', 10, { since: 0 }, [20, 30, 40, 50], 10],
    ['a mark at 0', 0, {}, [10, 20, 30, 40, 50], 0],
    ['a mark a little ahead', 40, { immediate: true }, [35, 50], 40],
  ])('starts at 35 s with %s', async (_, mark, options, seconds, stored) => {
    const world = setUp(35_000);
    if (mark !== undefined) await world.marks.advance('job', mark * SECOND);
    resume(world, options);
    await world.scheduler.advanceBy('15s');
    expect([world.seconds, await world.marks.get('job'), world.errors]).toEqual([seconds, stored * SECOND, []]);
  });

  it('leaves room for an immediate tick to be claimed on a first start', async () => {
    const { scheduler, store, options, listen, seconds } = setUp(35_000);
    listen(resumeTick(store, 'job', '10s', { ...options, immediate: true }).pipe(claimTick(store, 'job', options)));
    await scheduler.advanceBy('5s');
    expect(seconds).toEqual([35, 40]);
  });

  it('goes by the starting mark of a replica that was first', async () => {
    const world = setUp(35_000);
    const { advance } = world.store;
    // The other's clock is ahead.
    world.store.advance = (...args) => advance('job', 41_000).then(() => advance(...args));
    resume(world);
    await world.scheduler.advanceBy('15s');
    expect(world.seconds).toEqual([50]);
  });

  it('follows a clock that is corrected to before its start, in spite of a mark a little ahead', async () => {
    const world = setUp(5 * HOUR);
    await world.marks.advance('job', 5 * HOUR + MINUTE);
    resume(world);
    await world.scheduler.advanceBy('1s');
    await world.scheduler.jump('-5h');
    await world.scheduler.advanceBy('20s');
    expect(world.seconds).toEqual([10, 20]);
  });

  it('starts within 30 s of the end of a long outage', async () => {
    const world = setUp();
    world.fault = () => Promise.reject('down');
    resume(world);
    await world.scheduler.advanceBy('10m');
    world.fault = () => {};
    await world.scheduler.advanceBy('30s');
    expect(world.seconds).toHaveLength(63);
  });

  it('reports a mark far in the future, and is not silenced by it', async () => {
    const world = setUp();
    await world.marks.advance('job', HOUR);
    resume(world);
    await world.scheduler.advanceBy('20s');
    expect([world.seconds, world.errors.map(({ message }) => message)]).toEqual([
      [10, 20],
      [expect.stringContaining('1h in the future')],
    ]);
  });

  it.each([[hang], [() => Promise.reject('down')]])(
    'waits for a store that is away, and then replays (%#)',
    async (fault) => {
      const world = setUp();
      world.fault = fault;
      resume(world);
      await world.scheduler.advanceBy('25s');
      expect([world.seconds, world.errors.length > 1]).toEqual([[], true]);
      world.fault = () => {};
      await world.scheduler.advanceBy('35s');
      expect(world.seconds).toEqual([10, 20, 30, 40, 50, 60]);
    },
  );

  it.each([[null], [NaN], ['10']])("does not take %o from a user's store for no mark", async (found) => {
    const world = setUp();
    world.store.get = async () => found;
    const subscription = resume(world);
    await world.scheduler.advanceBy('20s');
    subscription.unsubscribe();
    expect([world.seconds, world.errors[0].message, world.scheduler.pending]).toEqual([
      [],
      expect.stringMatching(/"job".*damaged/),
      0,
    ]);
  });
});

describe('checkpoint', () => {
  it.each(
    Object.entries({ ok: 5, failed: 5, timeout: 5, superseded: undefined, skipped: undefined, cancelled: undefined }),
  )('after a run that is %s leaves the mark at %s', async (status, mark) => {
    const { store, marks, options } = setUp();
    const run = { status, tick: { scheduledAt: 5 } };
    expect([await lastValueFrom(of(run).pipe(checkpoint(store, 'job', options))), await marks.get('job')]).toEqual([
      run,
      mark,
    ]);
  });

  it('passes every run on, in order, while the store hangs', async () => {
    const world = setUp();
    const { scheduler } = world;
    world.fault = hang;
    world.listen(
      wallClockTick('1s', { scheduler }).pipe(
        take(3),
        timeoutConcat(() => 1, { scheduler }),
        checkpoint(world.store, 'job', world.options),
      ),
    );
    await scheduler.advanceBy('11s');
    expect([world.seconds, world.errors.length]).toEqual([[1, 2, 3], 3]);
  });

  it('reports a flood, and still passes every run on', async () => {
    const { store, options, errors } = setUp(HOUR);
    const runs = Array.from({ length: 10_002 }, (_, scheduledAt) => ({ status: 'ok', tick: { scheduledAt } }));
    expect(await lastValueFrom(from(runs).pipe(checkpoint(store, 'job', options), toArray()))).toHaveLength(10_002);
    expect(errors).toEqual([expect.any(RangeError)]);
  });

  it.each([
    ['in order repeats the unfinished tick', timeoutConcat, [10, 20, 30]],
    ['out of order repeats only what is after the latest to end', timeoutMerge, [30]],
  ])('a restart after runs that end %s', async (_, policy, replayed) => {
    const world = setUp();
    const { scheduler, store, options } = world;
    const work = (tick, context) => sleep(tick.index === 0 ? '1h' : '1s', context);
    const crashing = resumeTick(store, 'job', '10s', options)
      .pipe(policy(work, { scheduler }), checkpoint(store, 'job', options))
      .subscribe();
    await scheduler.advanceBy('25s');
    crashing.unsubscribe();
    world.listen(resumeTick(store, 'job', '10s', options));
    await scheduler.advanceBy('5s');
    expect(world.seconds).toEqual(replayed);
  });
});

describe('enqueue', () => {
  const recorder = (added) => ({ add: async (_, tick, options) => added.push({ ...tick, ...options }) });

  it.each([
    [undefined, 24 * HOUR],
    ['90m', 90 * MINUTE],
  ])('with remember: %s keeps twins out for %d ms', async (remember, ttl) => {
    const added = [];
    await lastValueFrom(of({ scheduledAt: 1 }).pipe(enqueue(recorder(added), 'job', { remember })));
    expect(added.map(({ deduplication }) => deduplication.ttl)).toEqual([ttl]);
  });

  it('catches up after a restart, between resumeTick and claimTick', async () => {
    const { scheduler, store, options } = setUp();
    const added = [];
    const replica = resumeTick(store, 'job', '10s', options).pipe(
      enqueue(recorder(added), 'job', options),
      claimTick(store, 'job', options),
    );
    for (let life = 0; life < 2; life++) {
      const subscription = replica.subscribe();
      await scheduler.advanceBy('15s');
      subscription.unsubscribe();
      await scheduler.advanceBy('20s');
    }
    expect(added.map(({ scheduledAt }) => scheduledAt / SECOND)).toEqual([10, 20, 30, 40, 50]);
  });
});

it.each([
  ['claimTick', claimTick(memoryStore(), 'job'), { status: 'ok', tick: { scheduledAt: 1 } }],
  ['enqueue', enqueue({ async add() {} }, 'job'), 0],
  ['checkpoint', checkpoint(memoryStore(), 'job'), { scheduledAt: 1 }],
  ['checkpoint', checkpoint(memoryStore(), 'job'), { status: 'ok', tick: 0 }],
  ['checkpoint', checkpoint(memoryStore(), 'job'), undefined],
])('%s in the wrong place says where it belongs (%#)', async (name, operator, input) => {
  await expect(lastValueFrom(of(input).pipe(operator))).rejects.toThrow(new RegExp(`^${name} input .*put ${name}`));
});

it.each([
  [() => claimTick(Promise.resolve(memoryStore()), 'job'), /TickStore/],
  [() => claimTick(memoryStore()), /^key/],
  [() => checkpoint(memoryStore(), 'job', { onError: 1 }), /function/],
  [() => resumeTick(memoryStore(), 'job', '0 25 * * *'), /hour 25/],
  [() => enqueue({}, 'job'), /Queue/],
  [() => enqueue({ add() {} }, 'job', { jobId: 'mine' }), /one job for each tick/],
  [() => tickProcessor(() => 1, { timeout: '1 month' }), /no fixed length/],
])('refuses %s', expectRefusal);
