import fc from 'fast-check';
import { at, between, cron, daily, during, every, occurrences, parseSchedule, previous, union } from 'rxtick';
import { expect, it } from 'vitest';
import { DAY, expectNext, expectRefusal, MINUTE, ms, utc } from '../support/schedules.js';

const hourly = every('1h', utc);
const berlin = { timeZone: 'Europe/Berlin' };

// 2027 begins on a Friday.
it.each([
  [{ from: '9:00', to: '11:00' }, '2027-01-01T09:00 2027-01-01T10:00 2027-01-02T09:00'],
  [{ from: '11 pm', to: '1 am', days: 'sat' }, '2027-01-02T23:00 2027-01-03T00:00 2027-01-09T23:00'],
  [{ from: '23:00', to: '2:00', days: ['thu'] }, '2027-01-01T01:00 2027-01-07T23:00'],
  [{ from: '23:00' }, '2027-01-01T23:00 2027-01-02T23:00'],
  [{ from: '23:00', to: '24:00' }, '2027-01-01T23:00 2027-01-02T23:00'],
  [{ from: '23:00', to: '0:00' }, '2027-01-01T23:00 2027-01-02T23:00'],
  [{ to: '1:00' }, '2027-01-02T00:00 2027-01-03T00:00'],
  [{ days: 'mon' }, '2027-01-04T00:00 2027-01-04T01:00'],
  [{ from: '2:00', to: '2:00', days: 'thu' }, '2027-01-01T01:00 2027-01-07T02:00'],
  [{ from: '9:00', to: '10:00', timeZone: 'Asia/Kolkata' }, '2027-01-01T04:00 2027-01-02T04:00'],
])('keeps the window %j, also when stored or printed', (window, expected) => {
  const schedule = during(hourly, window);
  for (const form of [JSON.stringify(schedule), String(schedule)]) {
    expectNext(parseSchedule(form, berlin), '2027-01-01', expected);
  }
  expectNext(schedule, '2027-01-01', expected);
});

it('holds both passes of a fold, and nothing of a gap', () => {
  const schedule = during(every('30m', berlin), { from: '2:00', to: '2:30' });
  expectNext(schedule, '2027-10-30T12:00', '2027-10-31T02:00+02:00 2027-10-31T02:00+01:00 2027-11-01T02:00+01:00');
  expectNext(schedule, '2027-03-27T12:00', '2027-03-29T02:00+02:00');
});

it('jumps to the next window', () => {
  let asked = 0;
  const eachMs = { next: (after) => (asked++, after + 1) };
  expectNext(during(eachMs, { from: '9:00', days: 'thu', ...utc }), '2027-01-01', '2027-01-07T09:00');
  expect(asked).toBeLessThan(5);
});

it('finds a rare occurrence, and ends if none can come', () => {
  expectNext(during(cron('0 9 29 2 *', utc), { days: 'mon' }), '2027-01-01', '2044-02-29T09:00');
  const never = during(daily('8:00', utc), { from: '9:00', to: '17:00' });
  expect([never.next(0), previous(never, '2027-01-01')]).toEqual([undefined, undefined]);
});

it('searches an empty century once, and still finds what lies before and beyond it', () => {
  let asked = 0;
  const inner = union(daily('8:00', utc), at('1960-01-01T10:00Z', '2090-01-01T10:00Z'));
  const counted = { next: (after) => (asked++, inner.next(after)) };
  const schedule = during(counted, { from: '9:00', to: '17:00', ...utc });
  expect(schedule.next(0)).toBeUndefined();

  asked = 0;
  expect([schedule.next(DAY), schedule.next(-2 * DAY), schedule.next(3 * DAY)].filter(Boolean)).toEqual([]);
  expect(asked).toBeLessThan(5);
  expectNext(schedule, '1959-01-01', '1960-01-01T10:00');
  expectNext(schedule, '2027-01-01', '2090-01-01T10:00');
});

it('takes the zone of the options for JSON that has none', () => {
  const schedule = at('2027-01-01T08:30Z').toJSON();
  const json = { version: 1, kind: 'during', schedule, from: '17:00', to: '18:00' };
  expectNext(parseSchedule(json, { timeZone: 'Asia/Tokyo' }), '2027-01-01', '2027-01-01T08:30');
});

it('equals a plain filter, across gaps and folds', () => {
  const changes = fc.constantFrom(
    ...[
      ['Europe/Berlin', '2027-03-28'],
      ['Europe/Berlin', '2027-10-31'],
      ['Australia/Lord_Howe', '2027-04-04'],
      ['Australia/Lord_Howe', '2027-10-03'],
      ['America/Sao_Paulo', '2017-10-15'],
      ['America/Sao_Paulo', '2018-02-18'],
      ['Pacific/Apia', '2011-12-30'],
    ].map(([timeZone, day]) => {
      const clock = new Intl.DateTimeFormat('sv-SE', { timeZone, dateStyle: 'short', timeStyle: 'short' });
      const [after, until] = [ms(day) - 8 * DAY, ms(day) + 3 * DAY];
      const instants = [...occurrences(every('15m', utc), { after, until })];
      return { timeZone, after, until, rows: instants.map((at) => [at, ms(clock.format(at).replace(' ', 'T'))]) };
    }),
  );
  // Most are at night, when the clocks change.
  const times = fc.oneof(fc.nat(16), fc.integer({ min: 91, max: 95 }), fc.nat(95)).map((n) => n * 15 * MINUTE);
  const weekdays = fc.subarray([0, 1, 2, 3, 4, 5, 6], { minLength: 1 });
  const write = (time) => new Date(time).toISOString().slice(11, 16);

  const property = fc.property(changes, times, times, weekdays, fc.constantFrom(15, 45, 180), (...args) => {
    const [{ timeZone, after, until, rows }, from, to, days, minutes] = args;
    const opensOn = (wall) => days.includes(new Date(wall).getUTCDay());
    const isOpen = (wall, time = wall % DAY) =>
      from < to
        ? time >= from && time < to && opensOn(wall)
        : (time >= from && opensOn(wall)) || (time < to && opensOn(wall - DAY));

    const window = { from: write(from), to: write(to), days, timeZone };
    const inner = between(every(minutes * MINUTE, utc), { end: until });
    expect([...occurrences(during(inner, window), { after, until })]).toEqual(
      rows.filter(([at, wall]) => at % (minutes * MINUTE) === 0 && isOpen(wall)).map(([at]) => at),
    );
  });
  fc.assert(property, { seed: 2027, numRuns: 500 });
});

it.each([
  [() => during('5m', {}), /parseSchedule/],
  [() => during(hourly), /must be an object/],
  [() => during(hourly, { start: '9:00' }), /"start": is unknown/],
  [() => during(hourly, { from: '9' }), /^from "9": write it like/],
  [() => during(hourly, { from: '24:00' }), /outside 0-23/],
  [() => during(hourly, { to: 17 }), /^to 17: must be text/],
  [() => during(hourly, { days: [] }), /at least one weekday/],
  [() => during(union(hourly, daily('9:00', berlin)), {}), /pass timeZone/],
])('refuses %s', expectRefusal);
