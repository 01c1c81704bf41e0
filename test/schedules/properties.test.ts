import fc from 'fast-check';
import * as rxtick from 'rxtick';
import { expect, it } from 'vitest';
import { DAY, following, HOUR, ms } from '../support/schedules.js';

const {
  at,
  between,
  cron,
  daily,
  during,
  every,
  exceptDays,
  formatDuration,
  jittered,
  parseDuration,
  parseSchedule,
  previous,
  union,
  unitCron,
} = rxtick;
const check = (property, numRuns = 1500) => fc.assert(property, { seed: 2027, numRuns });

// Around the changes of the zones below.
const instants = fc
  .tuple(
    fc.constantFrom('2027-03-28', '2027-10-31', '2027-04-04', '2027-10-03', '2011-12-30'),
    fc.integer({ min: -2 * DAY, max: 2 * DAY }),
  )
  .map(([day, shift]) => ms(day) + shift);
const localText = instants.map((time) => new Date(time).toISOString().slice(0, 16));
const days = localText.chain((text) => fc.constantFrom(text.slice(0, 10), `-${text.slice(4, 10)}`));
const zoned = fc.record({
  timeZone: fc.constantFrom('Europe/Berlin', 'Australia/Lord_Howe', 'Pacific/Apia', '-03:30'),
  gap: fc.constantFrom('end', 'shift', 'skip'),
  fold: fc.constantFrom('first', 'last', 'both'),
});
const periods = fc.constantFrom('7m', '30m', '90m', '24h', '1d', '2d', '1w', '1mo');
const made = (make, ...parts) => fc.tuple(...parts).map((args) => make(...args));

const { schedules } = fc.letrec((tie) => ({
  schedules: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(
      made(
        (text, options) => cron(text, { hashKey: 'k', ...options }),
        fc.constantFrom('*/20 * * * *', '30 2 * * *', 'H 1-3 * * sun', '0 0 LW * *'),
        zoned,
      ),
      made(
        ([dialect, text], options) => cron(text, { dialect, hashKey: 'k', ...options }),
        fc.constantFrom(['quartz', '0 /20 2 ? * 1'], ['spring', '0 30 2 1-7 * */2'], ['jenkins', '@midnight']),
        zoned,
      ),
      made(unitCron, fc.constantFrom('0s 15,45m', '0s 10m 2h'), zoned),
      made(daily, fc.constant(['1:45', '2:15:03']), zoned),
      made(
        (period, hours, options) => every(period, { offset: hours * HOUR, ...options }),
        periods,
        fc.integer({ min: -3, max: 3 }),
        zoned,
      ),
      made(
        (period, from, options) => every(period, { from, ...options }),
        periods,
        fc.oneof(instants, localText),
        zoned,
      ),
      made(at, instants, localText, zoned),
    ),
    made(union, tie('schedules'), tie('schedules')),
    made(
      (inner, start, days) => between(inner, { start, end: start + days * DAY }),
      tie('schedules'),
      instants,
      fc.nat(400),
    ),
    made(exceptDays, tie('schedules'), fc.array(days), zoned),
    made(
      // Noon is in each window. A window that never holds an occurrence takes a century of searching.
      (inner, window, { timeZone }) =>
        during(union(inner, daily('12:00', { days: 'sun', timeZone })), { ...window, timeZone }),
      tie('schedules'),
      fc.constantFrom({ from: '1:30', to: '23:00' }, { from: '2:15', to: '2:10', days: 'sat-thu' }),
      zoned,
    ),
    made(
      jittered,
      tie('schedules'),
      fc.nat(2 * HOUR),
      fc.record({ mode: fc.constantFrom('add', 'sub', 'avg'), seed: fc.nat() }),
    ),
  ),
}));

it('next is strictly later, and previous undoes it', () =>
  check(
    fc.property(schedules, instants, (schedule, after) => {
      const times = following(schedule, after, 5);
      times.forEach((time, i) => {
        expect(time).toBeGreaterThan(times[i - 1] ?? after);
        if (i > 0) expect(previous(schedule, time)).toBe(times[i - 1]);
        else expect(previous(schedule, time) ?? -Infinity).toBeLessThanOrEqual(after);
      });
    }),
  ));

it('the answer depends neither on where the search began nor on what was asked before', () =>
  check(
    fc.property(
      schedules,
      instants,
      fc.double({ min: 0, max: 0.999, noNaN: true }),
      instants,
      (schedule, after, share, elsewhere) => {
        const times = following(schedule, after, 5);
        schedule.next(elsewhere);
        for (let i = times.length - 1; i >= 0; i--) {
          const from = times[i - 1] ?? after;
          expect([schedule.next(from + (times[i] - from) * share), schedule.next(times[i] - 1)]).toEqual([
            times[i],
            times[i],
          ]);
        }
      },
    ),
  ));

it('JSON round-trips', () =>
  check(
    fc.property(schedules, instants, (schedule, after) => {
      const opened = parseSchedule(JSON.stringify(schedule));
      expect([opened.toJSON(), String(opened), opened.timeZone]).toEqual([
        schedule.toJSON(),
        String(schedule),
        schedule.timeZone,
      ]);
      expect(following(opened, after, 10)).toEqual(following(schedule, after, 10));
    }),
  ));

it('duration text round-trips', () => {
  const durations = fc.oneof(
    fc.maxSafeInteger(),
    fc.integer().map((ns) => ns / 1e6),
  );
  check(fc.property(durations, (duration) => parseDuration(formatDuration(duration)) === duration));
});

const tokens = [
  ...'0123456789*?,-/#+:.()@ LWHTPZsmhd–\t',
  '  ',
  '* ',
  '* * * ',
  'mon',
  'jan',
  '59',
  '2027',
  '9'.repeat(30),
  '@every ',
  'TZ=',
  'UTC',
  ' pm',
  '2027-03-28',
  '__proto__',
];
const texts = fc.oneof(
  fc.array(fc.constantFrom(...tokens), { maxLength: 14, size: 'max' }).map((parts) => parts.join('')),
  fc
    .array(
      fc.oneof(
        fc.constant('*'),
        fc.array(fc.constantFrom(...tokens), { minLength: 1, maxLength: 3 }).map((parts) => parts.join('')),
      ),
      { minLength: 5, maxLength: 7 },
    )
    .map((fields) => fields.join(' ')),
  fc
    .array(fc.constantFrom(...tokens), { minLength: 2, maxLength: 4 })
    .map(([last, ...term]) => term.join('').repeat(60) + last),
  fc.string({ unit: 'binary' }),
);

/** Text that is valid but for a few edits, which reaches deeper into a parser than random text does. */
const nearly = (...samples) =>
  fc
    .tuple(
      fc.constantFrom(...samples),
      fc.array(fc.tuple(fc.nat(80), fc.nat(3), fc.constantFrom('', '"', '\\', '[', '{', '\n', ...tokens)), {
        maxLength: 3,
      }),
    )
    .map(([sample, edits]) =>
      edits.reduce((text, [place, cut, token]) => {
        const start = place % (text.length + 1);
        return text.slice(0, start) + token + text.slice(start + cut);
      }, sample),
    );

function expectScheduleOrRefusal(make) {
  let schedule;
  try {
    schedule = make();
  } catch (error) {
    if (error.name !== 'ScheduleError') throw error;
    return void expect(error.message).not.toContain('\n');
  }
  const after = ms('2027-01-01');
  const next = schedule.next(after);
  expect(next === undefined || (Number.isInteger(next) && next > after)).toBe(true);
  expect(parseSchedule(JSON.stringify(schedule)).next(after)).toBe(next);
}

it.each(
  Object.entries({
    cron: (input) => cron(input, { hashKey: 'k' }),
    unitCron,
    daily,
    every,
    at,
    parseSchedule,
    parseDuration: (input) => every(Math.ceil(parseDuration(input))),
    days: (days) => daily('9:00', { days }),
    timeZone: (timeZone) => daily('9:00', { timeZone }),
  }),
)('fuzzed, %s gives a schedule or a ScheduleError', (_, make) =>
  check(
    fc.property(fc.oneof({ weight: 5, arbitrary: texts }, { weight: 1, arbitrary: fc.anything() }), (input) =>
      expectScheduleOrRefusal(() => make(input)),
    ),
    3000,
  ),
);

const dates = [
  'Fri, 25 Dec 2026 9:00 pm +0100',
  '25.12.2026',
  '--12-25',
  '9999-12-31T23:00+01:00[Europe/Berlin]',
  '0001/1/1 0:00 Asia/Tokyo',
];
const inDialect = (dialect) => (text) => cron(text, { dialect, hashKey: 'k' });

it.each([
  ['Quartz', inDialect('quartz'), ['0 /5 9 ? JAN/2 L 2027', '0 0 9 L-2W * ?']],
  ['Spring', inDialect('spring'), ['0 0 9 1-7 * SUN-TUE,*/2', '0 0 9 ? * SUN#2']],
  ['Kubernetes', inDialect('kubernetes'), ['0 9 */1,? * 1/2', '5 0 * * * Europe/Rome']],
  ['Jenkins', inDialect('jenkins'), ['H(0-29)/1 H H/3 * H', '@midnight']],
  ['AWS text', parseSchedule, ['cron(0 12 ? * 2-6 *)', 'rate(5 minutes)', 'at(2027-01-01T09:00:00)']],
  ['JSON text', parseSchedule, ['/* a */ {"version":1,"kind":"every", // b\n"period":"5m",}', '"{\\"version\\":1}"']],
  ['an instant', at, dates],
  ['a day', (day) => exceptDays(daily('9:00'), [day]), dates],
  ['a window', (to) => during(every('1h'), { from: '23:00', to }), ['24:00', '5:30:01.5 pm']],
])('fuzzed, %s gives a schedule or a ScheduleError', (_, make, samples) =>
  check(
    fc.property(nearly(...samples), (text) => expectScheduleOrRefusal(() => make(text))),
    1000,
  ),
);

it('fuzzed, JSON gives a schedule or a ScheduleError', () =>
  check(
    fc.property(schedules, fc.nat(), fc.oneof(fc.jsonValue(), texts), (schedule, position, value) => {
      const json = schedule.toJSON();
      const keys = Object.keys(json);
      expectScheduleOrRefusal(() => parseSchedule(JSON.stringify({ ...json, [keys[position % keys.length]]: value })));
    }),
    3000,
  ));
