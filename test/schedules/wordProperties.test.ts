import fc from 'fast-check';
import { cron, daily, describeSchedule, during, every, parseSchedule, ScheduleError } from 'rxtick';
import { expect, it } from 'vitest';
import { DAY, following, HOUR, MINUTE, ms } from '../support/schedules.js';

const runs = (count) => ({ seed: Number(process.env.SEED ?? 15), numRuns: count * Number(process.env.SCALE ?? 1) });
const { constantFrom: oneOf, integer, option, record, tuple } = fc;
const maybe = (arbitrary) => option(arbitrary, { nil: undefined, freq: 2 });

const ZONES = ['UTC', 'Europe/Berlin', 'America/Santiago', 'Australia/Lord_Howe', '-03:30'];
const local = { timeZone: oneOf(...ZONES), gap: maybe(oneOf('shift', 'skip')), fold: maybe(oneOf('last', 'both')) };

/** Just before each clock change of those zones in 2027, and an ordinary day. */
const STARTS = [
  '01-13T10:07',
  '03-28T00:10',
  '10-30T23:40',
  '04-04T01:50',
  '09-05T03:10',
  '04-03T14:10',
  '10-02T15:10',
];
const timesOf = (schedule, count = 12) => STARTS.map((start) => following(schedule, ms(`2027-${start}`), count));

const clock = (time) => new Date(time).toISOString().slice(11, 23);
const timeOfDay = fc.oneof(
  integer({ min: 0, max: 47 }).map((half) => half * 30 * MINUTE),
  integer({ min: 0, max: DAY - 1 }),
);
const weekdays = maybe(fc.subarray([0, 1, 2, 3, 4, 5, 6], { minLength: 1 }));
const period = tuple(oneOf(1, 1, 2, 3, 5, 7, 12, 15, 24, 36, 45, 90), oneOf('ms', 's', 'm', 'h', 'd', 'w', 'mo', 'y'));
const offset = tuple(integer({ min: -40, max: 400 }), oneOf(1, MINUTE, HOUR, DAY)).map(([count, unit]) => count * unit);
const from = tuple(oneOf(...STARTS), integer({ min: -4, max: 6 }), fc.boolean()).map(([start, halves, isWall]) =>
  new Date(ms(`2027-${start}`) + halves * 30 * MINUTE).toISOString().slice(0, isWall ? -1 : undefined),
);
const everies = tuple(period, record(local), fc.oneof(record({ offset: maybe(offset) }), record({ from }))).map(
  ([length, zone, place]) => every(length.join(''), { ...zone, ...place }),
);

const evenTimes = tuple(timeOfDay, oneOf(5, 15, 25, 60, 90, 120), integer({ min: 2, max: 288 })).map(
  ([first, step, count]) =>
    Array.from({ length: count }, (_, i) => first + i * step * MINUTE).filter((time) => time < DAY),
);
const dailies = tuple(
  fc.oneof(fc.array(timeOfDay, { minLength: 1, maxLength: 10 }), evenTimes),
  record({ ...local, days: weekdays }),
).map(([times, options]) => daily(times.map(clock), options));

/** Few values for each field, so that many expressions mean the same, or nearly. */
const FIELDS = [
  ['0', '0', '0', '30', '*', '*/30', '0,30'],
  ['0', '30', '*', '0-59', '*/30', '0,30', '*/45', '0,45', '1-59/2', '*/2'],
  ['*', '0-23', '2', '*/2', '0-22/2', '*/12', '0,12', '2,14', '1-3', '9-17', '*/24', '0'],
  [
    '*',
    '*',
    '?',
    '1-31',
    '1',
    '1,15',
    '*/14',
    '31',
    'L',
    'L-1',
    'L-30',
    '1W',
    '2W',
    '30W',
    '31W',
    'LW',
    'L-1W',
    'L-30W',
    '1,L',
    '1-7',
  ],
  ['*', '*', '1-12', '2', '3,10', '*/6'],
  ['*', '*', '?', '0-6', '1', '+1', '0', '7', '1-5', '+1-5', '1#1', '+1#1', '1#4', '1#5', '1#L', '0#L', '5,1#1', '*/2'],
  ['*', '*', '*', '2027', '2027-2028'],
];
const cronFields = tuple(...FIELDS.map((values) => oneOf(...values)));

it('reads a plain every or daily back from its description, with no options', () => {
  fc.assert(
    fc.property(fc.oneof(everies, dailies), (schedule) => {
      const read = parseSchedule(describeSchedule(schedule));
      expect(read.timeZone).toBe(schedule.timeZone);
      expect(timesOf(read)).toEqual(timesOf(schedule));
    }),
    runs(1000),
  );
});

it('reads an every, and a daily of up to ten times, back from its text', () => {
  const short = dailies.filter((schedule) => schedule.toJSON().times.length <= 10);
  fc.assert(
    fc.property(fc.oneof(everies, short), (schedule) => {
      expect(parseSchedule(String(schedule)).toJSON()).toEqual(schedule.toJSON());
    }),
    runs(500),
  );
});

it('never gives one sentence to two cron schedules that fire at different times', () => {
  const bySentence = new Map();
  let comparisons = 0;
  // One time of day for each day shows the dates, and `timesOf` shows the times.
  const datesOf = (schedule) =>
    following({ next: (after) => schedule.next(after + DAY - 2 * HOUR) }, ms('2026-12-01'), 100);
  fc.assert(
    fc.property(
      cronFields,
      integer({ min: 0, max: 6 }),
      oneOf('UTC', 'Europe/Berlin'),
      (fields, position, timeZone) => {
        for (const value of new Set(FIELDS[position])) {
          const schedule = cron(fields.with(position, value).join(' '), { timeZone });
          const sentence = describeSchedule(schedule);
          const twin = bySentence.get(sentence);
          bySentence.set(sentence, schedule);
          if (!twin) continue;
          comparisons++;
          expect([timesOf(schedule, 40), datesOf(schedule)], `${schedule} and ${twin}`).toEqual([
            timesOf(twin, 40),
            datesOf(twin),
          ]);
        }
      },
    ),
    runs(150),
  );
  expect(comparisons).toBeGreaterThan(100);
});

it('never misreads a description: what it does not refuse means the same', () => {
  const crons = tuple(cronFields, record(local)).map(([fields, zone]) => cron(fields.slice(0, 6).join(' '), zone));
  const window = record({ from: maybe(timeOfDay.map(clock)), to: maybe(timeOfDay.map(clock)), days: weekdays });
  const steps = tuple(oneOf('5m', '7m', '30m', '1h', '2h'), record(local)).map(([length, zone]) => every(length, zone));
  const windows = tuple(steps, window).map(([schedule, options]) => during(schedule, options));
  let read = 0;
  fc.assert(
    fc.property(fc.oneof(crons, windows), (schedule) => {
      const result = outcomeOf(describeSchedule(schedule));
      if (result instanceof ScheduleError) return;
      read++;
      expect(timesOf(result), describeSchedule(schedule)).toEqual(timesOf(schedule));
    }),
    runs(500),
  );
  expect(read).toBeGreaterThan(50);
});

function outcomeOf(text) {
  try {
    return parseSchedule(text, { timeZone: 'UTC' });
  } catch (error) {
    if (error instanceof ScheduleError) return error;
    throw error;
  }
}

const PIECES =
  `every|each|at|on|in|from|to|through|and|,|-|the|of|of the month|daily|hourly|day|weekday|minutes|second|2 weeks
|every 5 minutes|every 2 hours|every day|every month|every 3 months|every year|5|0|99|five|other|9am|12pm|9:00|5:30|17:00|24:00|noon
|midnight|at 9:00|from 9:00 to 17:00|from 22:00 through 6:00|the next day|monday|fri|on weekends|first|last|1st|31st|on the 15th|may
|of february|UTC|in Europe/Berlin|+05:30|EST|offset by 5m|offset by -1d|from 2027-01-08|starting on 31 February 2027|gap skip|fold last
|(|)|"|$&|\\|.|cron "0 9 * * *"|R/|FREQ=DAILY|*-*-*|TZ=UTC|, during 09:00-17:00 in UTC|, until 2027Z|constructor|__proto__=`
    .split('|')
    .map((piece) => piece.trim());

it('gives a schedule or a ScheduleError for any words, and advice that works', () => {
  const sentences = fc.array(
    fc.oneof({ arbitrary: oneOf(...PIECES), weight: 30 }, fc.string({ unit: 'binary', maxLength: 3 })),
    { maxLength: 5 },
  );
  const counts = { read: 0, advised: 0 };
  fc.assert(
    fc.property(oneOf('', 'every', 'every day', 'at', 'on'), sentences, (opening, pieces) => {
      const result = outcomeOf([opening, ...pieces].join(' '));
      if (result instanceof ScheduleError) {
        const [, advice = ''] = /^schedule .*(?:; write|that works is) (".*)$/.exec(result.message) ?? [];
        for (const [, text] of advice.matchAll(/(?:^|, | or )"(.+?)"(?=,| or |$)/g)) {
          counts.advised++;
          expect(outcomeOf(text), result.message).not.toBeInstanceOf(ScheduleError);
        }
      } else {
        counts.read++;
        expect(timesOf(parseSchedule(JSON.stringify(result)), 1)).toEqual(timesOf(result, 1));
        expect(describeSchedule(result)).not.toMatch(/undefined|NaN/);
      }
    }),
    runs(3000),
  );
  expect(Math.min(counts.read, counts.advised)).toBeGreaterThan(100);
});

it('comes to an end on the longest text, whatever repeats in it', () => {
  for (const piece of PIECES) {
    for (const joint of [' ', ', ', '']) {
      const text = `every ${`${piece}${joint}`.repeat(1000)}`.slice(0, 997);
      expect(outcomeOf(`${text} ?!`)).toBeInstanceOf(ScheduleError);
    }
  }
});
