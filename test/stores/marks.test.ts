// Whole pipelines over marks, under wrong clocks, extra ticks, failed writes and deploys.
import { delay, identity, merge, NEVER, Subject, takeUntil } from 'rxjs';
import {
  between,
  checkpoint,
  claimTick,
  daily,
  every,
  jitter,
  jittered,
  lease,
  manualTick,
  memoryStore,
  resumeTick,
  skipMissed,
  sleep,
  timeoutConcat,
  wallClockTick,
} from 'rxtick';
import { VirtualClock } from 'rxtick/testing';
import { describe, expect, it } from 'vitest';
import { HOUR, MINUTE, SECOND } from '../support/schedules.js';

const DAY = 24 * HOUR;
const UTC = { timeZone: 'UTC' };

/** Runs a test in virtual time. `job[way](work)` is a policy that raises the mark of 'job' in that way. */
const inWorld = (startAt, test) =>
  new VirtualClock({ startAt }).run((clock) => {
    const [store, errors] = [{ ...memoryStore() }, []];
    const options = { onError: (error) => errors.push(error) };
    const job = {
      checkpoint: (work) => (ticks) => ticks.pipe(timeoutConcat(work), checkpoint(store, 'job', options)),
      claimTick: (work) => (ticks) => ticks.pipe(claimTick(store, 'job', options), timeoutConcat(work)),
      lease: (work) => timeoutConcat(work, { lease: lease(store, 'job', options) }),
    };
    const resume = (when, more) => resumeTick(store, 'job', when, { ...options, ...more });
    return test({ clock, store, errors, options, job, resume });
  });
const WAYS = ['checkpoint', 'claimTick', 'lease'];

describe.each(WAYS)('resumeTick with %s, on a clock that is far behind and then corrected', (way) => {
  const MARK = 20_000 * DAY;

  // The true time is two and a half days after the mark.
  it.each([
    ['boots in 1970', 0, [], {}],
    ['boots in 1970, with maxCatchUp: 5', 0, [], { maxCatchUp: 5 }],
    ['boots a week behind', MARK - 7 * DAY, [], {}],
    ['is corrected in two steps', 0, [MARK - 30 * DAY], {}],
    ['starts right, and is then set to 1970', MARK + HOUR, [0], {}],
  ])('repeats no run and loses none if it %s', (_, startAt, steps, more) =>
    inWorld(startAt, async ({ clock, store, job, resume }) => {
      await store.advance('job', MARK);
      const ticks = [];
      resume('@daily', { ...UTC, ...more })
        .pipe(job[way]((tick) => ticks.push([(tick.scheduledAt - MARK) / DAY, tick.index])))
        .subscribe();
      for (const time of [...steps, MARK + 2.5 * DAY]) {
        await clock.advanceBy('1m');
        await clock.jump(time - clock.now());
      }
      await clock.advanceBy('1d');
      expect(ticks).toEqual([
        [1, 0],
        [2, 1],
        [3, 2],
      ]);
      expect(await store.get('job')).toBe(MARK + 3 * DAY);
    }),
  );

  it('advises correcting the clock, and keeping the mark', () =>
    inWorld(0, async ({ clock, store, job, resume, errors }) => {
      await store.advance('job', MARK);
      resume('@daily').pipe(job[way](identity)).subscribe();
      await clock.advanceBy('1m');
      expect(errors.map(({ message }) => message)).toEqual([expect.stringContaining('correct it and keep the mark')]);
    }));
});

it('does not repeat the immediate tick of resumeTick when the clock is corrected', () =>
  inWorld(MINUTE, async ({ clock, store, resume }) => {
    await store.advance('job', 100 * DAY);
    const days = [];
    resume('@daily', { ...UTC, immediate: true }).subscribe((tick) => days.push(Math.floor(tick.scheduledAt / DAY)));
    await clock.advanceBy('1m');
    await clock.jump(100.5 * DAY);
    await clock.advanceBy('1d');
    expect(days).toEqual([0, 101]);
  }));

it('replays the whole rest of a schedule that has ended, when the clock is corrected', () =>
  inWorld(0, async ({ clock, store, resume }) => {
    await store.advance('job', 1000 * DAY);
    const ticks = [];
    const ending = between(every('1s'), { start: 1000 * DAY, end: 1001 * DAY });
    resume(ending, { maxCatchUp: 1 }).subscribe({
      next: (tick) => ticks.push(tick),
      complete: () => ticks.push('end'),
    });
    await clock.advanceBy('1m');
    await clock.jump(1002 * DAY);
    await clock.advanceBy('1m');
    expect(ticks).toMatchObject([{ scheduledAt: 1001 * DAY }, 'end']);
  }));

it('does not count the years of a corrected clock as missed ticks', () =>
  inWorld(0, async ({ clock, store, resume }) => {
    await store.advance('job', 1000 * DAY);
    const ticks = [];
    resume('@daily', { ...UTC, maxCatchUp: 1 }).subscribe((tick) => ticks.push(tick));
    await clock.advanceBy('1m');
    await clock.jump(1003 * DAY);
    await clock.advanceBy('1m');
    expect(ticks).toMatchObject([{ scheduledAt: 1003 * DAY, missed: 2 }]);
  }));

it('does not take a sleep for a correction, where it is the mark that is wrong', () =>
  inWorld(0, async ({ clock, store, resume }) => {
    await store.advance('job', 1000 * DAY);
    const days = [];
    resume('@daily', UTC).subscribe((tick) => days.push(tick.scheduledAt / DAY));
    await clock.advanceBy('1m');
    await clock.suspend('3d');
    await clock.advanceBy('1d');
    expect(days).toEqual([1, 2, 3, 4]);
  }));

describe.each(WAYS)('a tick that is no occurrence, with %s', (way) => {
  const shapes = { 'as it is': identity, 'through jitter': jitter(1), 'through skipMissed': skipMissed() };

  it.each(Object.keys(shapes))(
    'runs, and leaves the mark to the ticks that wait, if it is manual and comes %s',
    (shape) =>
      inWorld(35 * SECOND, async ({ clock, store, job, resume }) => {
        await store.advance('job', 0);
        const [manual, seconds] = [manualTick(), []];
        const waiting = resume('10s').pipe(delay(2 * SECOND));
        merge(waiting, manual.pipe(shapes[shape]))
          .pipe(job[way]((tick) => seconds.push(tick.scheduledAt / SECOND)))
          .subscribe();
        manual.tick();
        await clock.advanceBy('1s');
        expect([seconds, await store.get('job')]).toEqual([[35], 0]);
        await clock.advanceBy('2s');
        expect([seconds, await store.get('job')]).toEqual([[35, 10, 20, 30], 30 * SECOND]);
      }),
  );

  it('leaves the mark alone if it is immediate', () =>
    inWorld(35 * SECOND, async ({ clock, store, job }) => {
      const statuses = [];
      wallClockTick('1m', { immediate: true })
        .pipe(job[way](identity))
        .subscribe(({ status }) => statuses.push(status));
      await clock.advanceBy('1s');
      expect([statuses, await store.get('job')]).toEqual([['ok'], undefined]);
    }));

  it('is an occurrence after all, if tick() is given a time', () =>
    inWorld(35 * SECOND, async ({ clock, store, job }) => {
      const manual = manualTick();
      manual.pipe(job[way](identity)).subscribe();
      manual.tick(30 * SECOND);
      await clock.advanceBy('1s');
      expect(await store.get('job')).toBe(30 * SECOND);
    }));
});

it.each([
  ['one', 30, 1],
  ['neither', 35, 0],
])('passes an immediate tick at 35 s in %s of two replicas, if the mark is at %d s', (_, mark, passes) =>
  inWorld(35 * SECOND, async ({ clock, store }) => {
    await store.advance('job', mark * SECOND);
    let passed = 0;
    const replica = wallClockTick('1m', { immediate: true }).pipe(claimTick(store, 'job'));
    merge(replica, replica).subscribe(() => passed++);
    await clock.advanceBy('1s');
    expect(passed).toBe(passes);
  }),
);

describe('a write of checkpoint that fails', () => {
  /** A daily job whose store refuses to write from its first tick until `outage` has passed. */
  async function startDaily({ clock, store, job, resume }, outage, fail = () => Promise.reject('down')) {
    const { advance } = store;
    const state = { stop: new Subject(), writes: 0, isComplete: false };
    store.advance = (...args) => {
      if (clock.now() < DAY) return advance(...args);
      state.writes++;
      return clock.now() < DAY + outage ? fail() : advance(...args);
    };
    state.subscription = resume('@daily', UTC)
      .pipe(takeUntil(state.stop), job.checkpoint(identity))
      .subscribe({ complete: () => (state.isComplete = true) });
    await clock.advanceTo(DAY);
    return state;
  }

  it.each([
    ['is refused once', 1, undefined],
    ['is never answered', 1, () => new Promise(() => {})],
    ['is refused for an hour', HOUR, undefined],
  ])('is tried again if it %s', (_, outage, fail) =>
    inWorld(0, async (world) => {
      const state = await startDaily(world, outage, fail);
      await world.clock.advanceBy(outage + 30 * SECOND);
      expect(await world.store.get('job')).toBe(DAY);
      await world.clock.advanceBy('12h');
      expect(state.writes).toBeLessThan(outage / (30 * SECOND) + 7);
      expect(world.errors).toHaveLength(state.writes - 1);
    }),
  );

  it.each([
    ['is back', 1, DAY],
    ['is still away', DAY, 0],
  ])('is tried one last time at a stop, where the store %s', (_, outage, mark) =>
    inWorld(0, async (world) => {
      const state = await startDaily(world, outage);
      await world.clock.advanceBy(10);
      state.stop.next();
      await world.clock.advanceBy(10);
      expect([state.isComplete, state.writes, await world.store.get('job'), world.clock.pending]).toEqual([
        true,
        2,
        mark,
        0,
      ]);
    }),
  );

  it('is tried again if it fails while an earlier one is being repeated', () =>
    inWorld(0, async ({ clock, store, job }) => {
      const [{ advance }, ticks] = [store, new Subject()];
      const refuse = () => Promise.reject('down');
      const fates = [refuse, () => sleep('2s'), refuse];
      store.advance = async (...args) => (await fates.shift()?.(), advance(...args));
      ticks.pipe(job.checkpoint(identity)).subscribe();
      for (const scheduledAt of [1, 2]) {
        ticks.next({ scheduledAt });
        await clock.advanceBy('2s');
      }
      expect([fates, await store.get('job')]).toEqual([[], 2]);
    }));

  it('is not tried again after unsubscribing', () =>
    inWorld(0, async (world) => {
      const state = await startDaily(world, DAY);
      state.subscription.unsubscribe();
      await world.clock.advanceBy('1h');
      expect([state.writes, world.clock.pending]).toEqual([1, 0]);
    }));
});

describe("the manual's advice", () => {
  it('loses no tick to a stop while a claim is under way', () =>
    inWorld(0, async ({ clock, store, job }) => {
      const [{ advance }, stop, statuses] = [store, new Subject(), []];
      store.advance = (...args) => (stop.next(), sleep('1s').then(() => advance(...args)));
      wallClockTick('1m')
        .pipe(jitter('10s'), takeUntil(stop), job.claimTick(identity))
        .subscribe(({ status }) => statuses.push(status));
      await clock.advanceBy('3m');
      expect([statuses, await store.get('job')]).toEqual([['ok'], MINUTE]);
    }));

  it.each([
    ['keeps replicas apart where timeout and jitter fit into the period', '29s', false],
    ['is needed: a timeout that is merely below the period does not', '59s', true],
  ])('%s', (_, timeout, overlaps) =>
    inWorld(0, async ({ clock, store }) => {
      const spans = [];
      for (const seed of [1, 2, 3])
        wallClockTick('1m')
          .pipe(
            jitter('30s', { seed }),
            claimTick(store, 'job'),
            timeoutConcat(() => NEVER, timeout),
          )
          .subscribe(({ startedAt, durationMs }) => spans.push([startedAt, startedAt + durationMs]));
      await clock.advanceBy('100m');
      expect(spans.length).toBeGreaterThan(90);
      expect(spans.some(([start], i) => start < spans[i - 1]?.[1])).toBe(overlaps);
    }),
  );

  it('keeps a job running on a machine that is on for two hours, with a long delay in the schedule', () =>
    inWorld(8 * HOUR, async ({ clock, job, resume }) => {
      let runs = 0;
      for (let day = 0; day < 14; day++) {
        const subscription = resume(jittered(daily('0:00', UTC), '15h', { seed: 'job' }))
          .pipe(
            skipMissed(),
            job.lease(() => runs++),
          )
          .subscribe();
        await clock.advanceBy('2h');
        subscription.unsubscribe();
        await clock.advanceBy('22h');
      }
      // Two occurrences can fall between one session and the next, and are then one run.
      expect(runs).toBeGreaterThan(7);
    }));
});
