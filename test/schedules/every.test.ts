import { at, daily, every } from 'rxtick';
import { it } from 'vitest';
import { expectNext, expectRefusal, utc } from '../support/schedules.js';

const berlin = { timeZone: 'Europe/Berlin' };

it.each([
  ['5m', {}, '2027-01-01T03:02', '2027-01-01T03:05 2027-01-01T03:10'],
  ['1h', { timeZone: 'Asia/Kathmandu' }, '2027-01-01', '2027-01-01T00:15'],
  ['12h', { offset: '3h40m' }, '2027-01-01', '2027-01-01T03:40 2027-01-01T15:40'],
  ['1h', { offset: '-5m' }, '2027-01-01', '2027-01-01T00:55'],
  ['24h', berlin, '2027-03-27', '2027-03-28T00:00+01:00 2027-03-29T00:00+02:00'],
  ['7m', berlin, '1969-12-31T23:55', '1970-01-01T00:00 1970-01-01T00:07'],
  ['48h', berlin, '1970-01-01', '1970-01-03'],
  ['2d', berlin, '1970-01-01', '1970-01-03T00:00+01:00'],
  ['7d', {}, '2027-01-01', '2027-01-07'],
  ['1w', { offset: '9h' }, '2027-01-01', '2027-01-04T09:00 2027-01-11T09:00'],
  ['2 weeks', {}, '1970-01-01', '1970-01-05 1970-01-19'],
  [{ months: 3 }, {}, '2027-01-01', '2027-04-01 2027-07-01'],
  ['1 month', { offset: '-1d' }, '2027-01-01', '2027-01-31 2027-02-28'],
  ['P1Y', {}, '9998-01-01', '9999-01-01 end'],
  ['200000 years', {}, '2027-01-01', 'end'],
  ['90m', { from: '2027-06-01T10:00' }, '2027-01-01', '2027-06-01T10:00 2027-06-01T11:30'],
  ['24h', { from: '2027-03-26T09:00', ...berlin }, '2027-03-27', '2027-03-27T09:00+01:00 2027-03-28T10:00+02:00'],
  ['1d', { from: '2027-03-26T09:00', ...berlin }, '2027-03-27', '2027-03-27T09:00+01:00 2027-03-28T09:00+02:00'],
  ['1mo', { from: '2027-01-31' }, '2020-01-01', '2027-01-31 2027-02-28 2027-03-31'],
  ['1y', { from: new Date('2024-02-29') }, '2026-06-01', '2027-02-28 2028-02-29'],
  // A start in the gap moves only itself, and a start on the second pass of a fold is kept.
  ['1d', { from: '2027-03-28T02:30', ...berlin }, '2027-01-01', '2027-03-28T03:00+02:00 2027-03-29T02:30+02:00'],
  ['1d', { from: '2027-10-31T02:30+01:00', ...berlin }, '2027-01-01', '2027-10-31T02:30+01:00 2027-11-01T02:30+01:00'],
])('every(%j, %j) after %s', (period, options, after, expected) =>
  expectNext(every(period, { ...utc, ...options }), after, expected),
);

it.each([
  [['23:00:03'], {}, '2027-01-01T23:00:03 2027-01-02T23:00:03'],
  [['5:30 pm', '9:00', '09:00'], { days: ['Mon', 'friday'] }, '2027-01-01T09:00 2027-01-01T17:30 2027-01-04T09:00'],
  [['12 am', '12:00\u202fP.M.'], { days: 'sat – sun' }, '2027-01-02T00:00 2027-01-02T12:00 2027-01-03T00:00'],
  ['0:00:00.5', { days: [0] }, '2027-01-03T00:00:00.500'],
])('daily(%j, %j)', (times, options, expected) =>
  expectNext(daily(times, { ...utc, ...options }), '2027-01-01', expected),
);

it('at sorts, drops repeats, and reads local text in its zone', () => {
  const schedule = at(
    '2027-06-01 12:00',
    new Date('2027-02-01'),
    Date.parse('2027-02-01'),
    '2027-03-01t00:00:01,001z',
    berlin,
  );
  expectNext(schedule, '2027-01-01', '2027-02-01 2027-03-01T00:00:01.001 2027-06-01T10:00 end');
  expectNext(at(), '2027-01-01', 'end');
});

it.each([
  [() => every(0), /must be positive/],
  [() => every('-5m'), /must be positive/],
  [() => every(NaN), /finite/],
  [() => every(0.5), /whole milliseconds/],
  [() => every('1.5 months'), /whole months/],
  [() => every('1 month 2 days'), /mixes months/],
  [() => every('1h', { from: 0, offset: '5m' }), /cannot go with from/],
  [() => every('1h', { timezone: 'UTC' }), /"timezone": is unknown; use timeZone/],
  [() => every('1h', { gap: 'later' }), /end, shift, skip/],
  [() => daily('24:00'), /midnight is/],
  [() => daily('9'), /write it like/],
  [() => daily('13:00 pm'), /1-12/],
  [() => daily('9:60'), /0-59/],
  [() => daily('9:00:60'), /0-59/],
  [() => daily([]), /at least one time/],
  [() => daily('9:00', { days: [] }), /at least one weekday/],
  [() => at('2027-02-30'), /ISO 8601/],
  [() => at('01/02/2027'), /ISO 8601/],
  [() => at('2027-01-01T10:00+1'), /ISO 8601/],
  [() => at(new Date(NaN)), /Invalid Date/],
  [() => at(1.8e15), /years 1-9999/],
])('refuses %s', expectRefusal);
