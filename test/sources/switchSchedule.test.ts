// Changes of schedule that meet late timers, backlogs and clocks that move. Marbles cannot show those.
import fc from 'fast-check';
import { Subject } from 'rxjs';
import { cron, skipMissed, switchSchedule } from 'rxtick';
import { VirtualClock } from 'rxtick/testing';
import { describe, expect, it } from 'vitest';
import { expectRefusal, HOUR, utc } from '../support/schedules.js';

function start(options = {}, onTick = () => {}) {
  const clock = new VirtualClock();
  const schedules = new Subject();
  const [ticks, errors] = [[], []];
  const subscription = schedules
    .pipe(switchSchedule({ ...utc, ...options, scheduler: clock }))
    .subscribe({ next: (tick) => onTick(ticks.push(tick)), error: (error) => errors.push(error) });
  return { clock, schedules, subscription, ticks, errors, times: () => ticks.map((tick) => tick.scheduledAt) };
}

/** A period, or a list of times. */
const toSchedule = (spec) => (Array.isArray(spec) ? { next: (after) => spec.find((time) => time > after) } : spec);
const occursAt = (spec, time) => (Array.isArray(spec) ? spec.includes(time) : time % spec === 0);

describe('any series of changes', () => {
  const specs = fc.oneof(
    { weight: 3, arbitrary: fc.integer({ min: 1, max: 12 }) },
    fc.uniqueArray(fc.nat(200), { maxLength: 20 }).map((times) => times.sort((a, b) => a - b)),
  );
  const waits = fc.oneof({ weight: 9, arbitrary: fc.nat(25) }, fc.constant(700));
  const steps = (...kinds) =>
    fc.array(fc.tuple(fc.constantFrom(...kinds), waits, fc.option(specs, { freq: 4 }), fc.boolean()), {
      minLength: 3,
      maxLength: 16,
    });

  /** A step moves time, perhaps changes the schedule, and perhaps lets the timers fire only after the next step. */
  async function play(first, moves, fromSubscriber, options) {
    const changes = [];
    const change = (spec) => {
      changes.push({ at: job.clock.now(), spec });
      job.schedules.next(toSchedule(spec));
    };
    const job = start(options, (count) => count in fromSubscriber && change(fromSubscriber[count]));
    change(first);
    const unsettled = [];
    for (const [kind, wait, spec, settles] of moves) {
      if (settles || kind === 'advanceBy') await Promise.all(unsettled);
      unsettled.push(kind === 'setBack' ? job.clock.jump(-wait) : job.clock[kind](wait));
      if (kind === 'advanceBy') await Promise.all(unsettled);
      if (spec !== null) change(spec);
    }
    await Promise.all(unsettled);
    job.subscription.unsubscribe();
    expect([job.errors, job.clock.pending]).toEqual([[], 0]);
    expect(job.ticks.filter((tick, i) => tick.index !== i || tick.firedAt < tick.scheduledAt)).toEqual([]);
    return { ...job, changes };
  }

  /** The rule: each millisecond belongs to the last schedule that arrived before it. */
  const owed = (changes, end) =>
    Array.from({ length: end }, (_, i) => i + 1).filter((time) =>
      occursAt(changes.findLast(({ at }) => at < time).spec, time),
    );

  const forward = steps('advanceBy', 'stall', 'stall', 'suspend');
  const reentrant = fc.dictionary(fc.integer({ min: 1, max: 30 }).map(String), specs, { maxKeys: 4 });

  it('loses no tick and repeats none', () =>
    fc.assert(
      fc.asyncProperty(specs, forward, reentrant, async (first, moves, fromSubscriber) => {
        const { times, changes, clock } = await play(first, moves, fromSubscriber, { maxCatchUp: Infinity });
        expect(times()).toEqual(owed(changes, clock.now()));
      }),
      { seed: 10, numRuns: 400 },
    ));

  it('counts in missed each tick that maxCatchUp leaves out', () =>
    fc.assert(
      fc.asyncProperty(specs, forward, reentrant, async (first, moves, fromSubscriber) => {
        const { ticks, times, changes, clock } = await play(first, moves, fromSubscriber, { maxCatchUp: 3 });
        const all = owed(changes, clock.now());
        let place = -1;
        expect(times()).toEqual(ticks.map(({ missed }) => all[(place += 1 + missed)]));
        expect(place).toBe(all.length - 1);
      }),
      { seed: 11, numRuns: 200 },
    ));

  it('repeats no tick when the clock is also set back', () =>
    fc.assert(
      fc.asyncProperty(specs, steps('advanceBy', 'stall', 'setBack'), reentrant, async (...scenario) => {
        const times = (await play(...scenario)).times();
        expect(times.filter((time, i) => time <= times[i - 1])).toEqual([]);
      }),
      { seed: 12, numRuns: 300 },
    ));
});

it('gives skipMissed a backlog that spans a change as one', async () => {
  const clock = new VirtualClock();
  const schedules = new Subject();
  const seen = [];
  schedules.pipe(switchSchedule({ scheduler: clock }), skipMissed()).subscribe((tick) => seen.push(tick));
  schedules.next(10);
  void clock.stall(25);
  schedules.next(7);
  await clock.stall(11);
  // 10 and 20 belong to the first schedule, and 28 and 35 to the second.
  expect(seen).toEqual([{ scheduledAt: 35, firedAt: 36, nextAt: 42, index: 3, missed: 3 }]);
});

it('uses the new schedule from where the clock stands, if it was set back while a tick was overdue', async () => {
  const { clock, schedules, times } = start();
  schedules.next(10);
  void clock.stall(35);
  schedules.next(100);
  // This one jump sets the clock back unseen by the ticker, whose timer is still late.
  const realNow = clock.now.bind(clock);
  clock.now = () => realNow() - 20;
  schedules.next(6);
  await clock.advanceBy(16);
  expect(times()).toEqual([10, 18, 24, 30]);
});

it('follows a clock that is set back by more than resyncAfter, before or after a change', async () => {
  const { clock, schedules, times } = start();
  await clock.jump('10h');
  schedules.next('1h');
  await clock.advanceBy('1h');
  await clock.jump('-8h');
  await clock.advanceBy('1h');
  schedules.next('2h');
  await clock.advanceBy('2h');
  expect(times().map((time) => time / HOUR)).toEqual([11, 4, 6]);
});

it.each([
  ['61 * * * *', /minute 61/],
  ['0 0 30 2 *', /never match/],
  [undefined, /must be milliseconds/],
  [cron('0 9 * * *', { timeZone: 'Asia/Tokyo' }), /^timeZone/],
  [{ next: (after) => after }, /must give later/],
])('errors on the schedule %s, and leaves no timer', async (bad, message) => {
  const { clock, schedules, errors } = start();
  schedules.next('1h');
  expect(clock.pending).toBe(1);
  schedules.next(bad);
  expect(errors).toMatchObject([{ name: 'ScheduleError', message: expect.stringMatching(message) }]);
  expect([clock.pending, schedules.observed]).toEqual([0, false]);
});

it.each([
  ['1h', /^switchSchedule options "1h": must be an object/],
  [{ timezone: 'UTC' }, /^switchSchedule option "timezone"/],
  [{ timeZone: 'Mars/Olympus' }, /^timeZone/],
  [{ since: 'yesterday' }, /^since/],
  [{ maxCatchUp: 0 }, /^maxCatchUp/],
  [{ dialect: 'klingon' }, /^dialect/],
  [{ weekdays: 'iso' }, /^weekdays/],
  [{ hashKey: {} }, /^hashKey/],
  [{ offset: 'soon' }, /^offset/],
])('refuses the options %j at the call', (options, message) => expectRefusal(() => switchSchedule(options), message));
