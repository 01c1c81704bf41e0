import { isWeekend } from 'date-fns/isWeekend';
import { at, between, cron, daily, every, exceptDays, jittered, occurrences, previous, union } from 'rxtick';
import { describe, expect, it } from 'vitest';
import { expectNext, expectRefusal, following, HOUR, ms, utc } from '../support/schedules.js';

const tokyo = daily('8:00', { timeZone: 'Asia/Tokyo' });
const hourly = { next: (after) => (Math.floor(after / HOUR) + 1) * HOUR };

it('union merges, with equal instants once', () => {
  expectNext(
    union(every('40m', utc), hourly),
    '2027-01-01',
    '2027-01-01T00:40 2027-01-01T01:00 2027-01-01T01:20 2027-01-01T02:00 2027-01-01T02:40',
  );
  expectNext(union(), '2027-01-01', 'end');
});

it('union can be built up one at a time', () => {
  const times = Array.from({ length: 200 }, (_, i) => i + 1);
  expect(
    following(
      times.reduce((all, time) => union(all, at(time)), union()),
      0,
      300,
    ),
  ).toEqual(times);
});

it("between includes both bounds, read in the schedule's zone", () => {
  const schedule = between(tokyo, { start: '2027-01-04T08:00', end: '2027-01-05T08:00' });
  expectNext(schedule, '2020-01-01', '2027-01-04T08:00+09:00 2027-01-05T08:00+09:00 end');
});

describe('exceptDays', () => {
  it("leaves out days of the schedule's zone", () => {
    expectNext(
      exceptDays(tokyo, ['2027-01-02', new Date('2027-01-02T15:00Z')]),
      '2027-01-01',
      '2027-01-04T08:00+09:00',
    );
    expectNext(exceptDays(union(tokyo), isWeekend), '2027-01-01', '2027-01-04T08:00+09:00');
  });

  it('or of the zone given', () =>
    expectNext(exceptDays(tokyo, new Set(['2027-01-01']), utc), '2027-01-01', '2027-01-02T23:00'));

  it.each(['+14:00', '-00:30', '-12:00', 'Pacific/Kiritimati'])(
    'tells a predicate the local date in %s',
    (timeZone) => {
      const schedule = exceptDays(hourly, (day) => day.getDate() < 10, { timeZone });
      expectNext(
        schedule,
        '2027-01-05',
        `2027-01-10T00:${timeZone === '-00:30' ? 30 : '00'}${timeZone.replace(/^P.*/, '+14:00')}`,
      );
    },
  );

  it.each([
    ['2027-03-28', '2027-03-29T00:00+02:00'],
    ['2027-10-31', '2027-11-01T00:00+01:00'],
  ])('knows the length of %s', (day, expected) =>
    expectNext(exceptDays(hourly, [day], { timeZone: 'Europe/Berlin' }), `${day}T00:00`, expected),
  );

  it('lets previous cross years of days left out', () => {
    const only2021 = exceptDays(daily('9:00', utc), (day) => day.getFullYear() !== 2021);
    expect(previous(only2021, '2027-01-01')).toBe(ms('2021-12-31T09:00'));
  });

  it('ends when every day is left out', () => {
    const never = exceptDays(every('1s', utc), () => true);
    expect([never.next(0), previous(never, '2027-01-01')]).toEqual([undefined, undefined]);
  });
});

describe('jittered', () => {
  const moves = (options) =>
    following(jittered(hourly, 4, options), HOUR / 2, 300).map((time, i) => time - (i + 1) * HOUR);

  it.each([
    [undefined, [0, 1, 2, 3, 4]],
    ['sub', [-4, -3, -2, -1, 0]],
    ['avg', [-2, -1, 0, 1, 2]],
  ])('in mode %s moves by %j', (mode, expected) =>
    expect(new Set(moves({ mode, seed: 1 }))).toEqual(new Set(expected)),
  );

  it('depends on the seed', () => {
    expect(moves({ seed: 'a' })).toEqual(moves({ seed: 'a' }));
    expect(moves({ seed: 'a' })).not.toEqual(moves({ seed: 'b' }));
  });

  it('loses none even when the amount is over the gap', () => {
    const times = following(jittered(hourly, '1d', { seed: 1 }), -1, 100);
    expect(times.map((time) => Math.floor(time / HOUR))).toEqual([...Array(100).keys()]);
  });
});

it('occurrences is lazy, leaves out after and includes until', () => {
  expect([...occurrences(hourly, { after: 0, until: 2 * HOUR })]).toEqual([HOUR, 2 * HOUR]);
  const [first] = occurrences(tokyo, { after: '2027-01-01T08:00' });
  expect(first).toBe(ms('2027-01-02T08:00+09:00'));
});

it('previous finds the end of a dense stretch long ago, fractions, or nothing', () => {
  expect(previous(cron('* * * * 1 * 1999', utc), '2027-01-01')).toBe(ms('1999-01-31T23:59:59'));
  expect(previous({ next: (after) => (Math.floor(after * 4) + 1) / 4 }, 10.5)).toBe(10.25);
  expect(previous(at(5), 5)).toBeUndefined();
});

it.each([
  [() => union('5m'), /parseSchedule/],
  [() => between(hourly, { start: 2, end: 1 }), /before start/],
  [() => exceptDays(union(tokyo, daily('8:00', utc)), []), /pass timeZone/],
  [() => exceptDays(hourly, ['03/04/2026']), /ISO 8601/],
  [() => exceptDays(hourly, async () => false).next(0), /at once/],
  [() => jittered(hourly, '-1s'), /negative/],
  [() => occurrences(hourly, {}), /^after undefined/],
  [() => previous({ next: (after) => after }, 0), /must give later/],
  [() => tokyo.next(NaN), /epoch milliseconds/],
  [() => Array.from({ length: 64 }).reduce((inner) => between(inner, {}), hourly), /64 deep/],
  [() => Array.from({ length: 6 }).reduce((inner) => jittered(inner, 1), hourly), /64 deep/],
  [() => Array.from({ length: 20 }).reduce((inner) => union(inner, inner), hourly), /10000 at most/],
])('refuses %s', expectRefusal);
