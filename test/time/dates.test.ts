import { parseISO } from 'date-fns/parseISO';
import fc from 'fast-check';
import { at, between, daily, exceptDays } from 'rxtick';
import { describe, expect, it } from 'vitest';
import { runNode } from '../support/runNode.js';
import { DAY, expectNext, expectRefusal, ms, utc } from '../support/schedules.js';

const read = (text, timeZone = 'Asia/Tokyo') => at(text, { timeZone }).next(-Infinity);

it.each([
  '2026/12/25',
  '2026.12.25',
  '2026-Dec-25',
  '25 Dec 2026',
  '25-DEC-2026',
  '25th of December 2026',
  'December 25, 2026',
  'Dec. 25th 2026',
  'Friday, December 25, 2026',
  '25.12.2026',
  '25. 12. 2026',
  '25/12/2026',
  '12/25/2026',
  '\ufeff"25\u00a0Dec  2026"\r\n',
  '20261225',
  '2026-W52-5',
  '2026-359',
])('%j is Christmas Day 2026', (text) => {
  expect(read(text)).toBe(ms('2026-12-25T00:00+09:00'));
  expect(exceptDays(daily('9:00'), [text]).toJSON().days).toEqual(['2026-12-25']);
});

it.each([
  ['03.04.2026', '2026-04-03T00:00+09:00'],
  ['4/4/2026', '2026-04-04T00:00+09:00'],
  ['2026-1-5 9:05', '2026-01-05T09:05+09:00'],
  ['Dec 25, 2026, 9:00:30 PM', '2026-12-25T21:00:30+09:00'],
  ['25 December 2026 at 9am', '2026-12-25T09:00+09:00'],
  ['2026/12/25 09:00:00.123456', '2026-12-25T09:00:00.123+09:00'],
  ['2026-12-25T24:00', '2026-12-26T00:00+09:00'],
  ['2026-12-25 09:00 UTC', '2026-12-25T09:00Z'],
  ['20261225T0900 UTC', '2026-12-25T09:00Z'],
  ['Fri, 25 Dec 2026 09:00:00 GMT', '2026-12-25T09:00Z'],
  ['Fri, 25 Dec 2026 09:00:00 -0500', '2026-12-25T09:00-05:00'],
  ['Fri Dec 25 2026 09:00:00 GMT+0100 (Central European Standard Time)', '2026-12-25T09:00+01:00'],
  ['2026-12-25 09:00 America/New_York', '2026-12-25T09:00-05:00'],
  ['2026-12-25T09:00+01:00[Europe/Berlin]', '2026-12-25T09:00+01:00'],
  ['2026-12-25T09:00[Europe/Berlin][u-ca=iso8601]', '2026-12-25T09:00+01:00'],
  ['2026-12-25T09:00Z[Europe/Berlin]', '2026-12-25T09:00Z'],
  ['2027-10-31T02:30+01:00[Europe/Berlin]', '2027-10-31T02:30+01:00'],
])('%j is %s', (text, expected) => {
  expect(read(text)).toBe(ms(expected));
  expect(exceptDays(daily('9:00', { timeZone: 'Asia/Tokyo' }), [text]).toJSON().days).toHaveLength(1);
});

it.each([
  ['03/04/2026', /ambiguous.*"2026-04-03" if the day comes first, or "2026-03-04"/],
  ['03-04-2026', /ambiguous/],
  ['12/11/2026', /ambiguous/],
  ['11/12/2026', /ambiguous/],
  ['25/12/26', /ISO 8601/],
  ['12.25.2026', /ISO 8601/],
  ['30 Feb 2026', /ISO 8601/],
  ['2026-02-29', /ISO 8601/],
  ['2026-366', /ISO 8601/],
  ['2026-12-25T24:01', /outside 0-23/],
  ['25 Dez 2026', /ISO 8601/],
  ['25 Dec 2026 or so', /ISO 8601/],
  ['Mon, 25 Dec 2026', /is a Friday/],
  ['2026-12-25 09:00 EST', /America\/New_York/],
  ['2026-12-25T09:00+02:00[Europe/Berlin]', /Europe\/Berlin is not at \+02:00 then/],
])('%j is refused', (text, message) => expectRefusal(() => read(text), message));

it('reads every form of ISO 8601 as date-fns does', () => {
  const digits = (max, width = 2) => fc.nat(max).map((n) => String(n).padStart(width, '0'));
  const joined = (...parts) =>
    fc.tuple(...parts.map((part) => (part.map ? part : fc.constant(part)))).map((texts) => texts.join(''));
  const years = fc.constantFrom('0099', '1900', '2020', '2026', '2027');
  const dates = fc.oneof(
    joined(years, '-', digits(13), '-', digits(32)),
    joined(years, digits(13), digits(32)),
    joined(years, '-W', digits(54), '-', digits(8, 1)),
    joined(years, '-', fc.oneof(digits(367, 3), fc.constantFrom('365', '366'))),
  );
  const times = fc.oneof(digits(25), joined(digits(25), digits(60)), joined(digits(23), ':30:', digits(60), ',5'));
  const offsets = fc.oneof(fc.constant('Z'), joined('+', digits(23)), joined('-', digits(23), ':', digits(60)));
  const property = fc.property(joined(dates, 'T', times, offsets), (text) => {
    const expected = parseISO(text).getTime();
    if (Number.isNaN(expected)) expectRefusal(() => read(text), /./);
    else expect(read(text)).toBe(expected);
  });
  fc.assert(property, { seed: 2027, numRuns: 2000 });
});

it("reads a written bound in the schedule's zone", () => {
  const schedule = between(daily('9:00', { timeZone: 'America/Lima' }), { start: '5 Jan 2027 9:00' });
  expectNext(schedule, '2027-01-01', '2027-01-05T09:00-05:00');
});

describe('the days of exceptDays', () => {
  const daysOf = (days, timeZone) => exceptDays(daily('9:00', { timeZone }), days).toJSON().days;

  it.each([
    ['midnight in UTC', new Date('2026-12-25'), 'America/New_York', '2026-12-25'],
    ['midnight in the zone', new Date('2026-12-25T00:00-05:00'), 'America/New_York', '2026-12-25'],
    ['midnight in both, a day apart', new Date('2026-12-25T00:00+14:00'), '-10:00', '2026-12-24'],
    ['any other Date', new Date('2026-12-25T00:00:01Z'), 'America/New_York', '2026-12-24'],
    ['epoch ms', ms('2026-12-25'), 'America/New_York', '2026-12-24'],
    ['text with an offset', '2026-12-25T00:00Z', 'America/New_York', '2026-12-24'],
  ])('read %s', (_, day, timeZone, expected) => expect(daysOf([day], timeZone)).toEqual([expected]));

  it.each([
    ['Asia/Tokyo', 'America/New_York', '2026, 11, 25', '2026-12-25'],
    ['America/Sao_Paulo', 'America/Los_Angeles', '2017, 9, 15', '2017-10-15'],
    ['Pacific/Kiritimati', 'Pacific/Honolulu', '2026, 11, 25', '2026-12-24'],
    ['America/Chicago', 'America/New_York', '"2026-12-25"', '2026-12-25'],
  ])(
    'read midnight on a host in %s, for %s, after midnight in the zone and in UTC',
    async (TZ, timeZone, date, expected) => {
      const program = `const { daily, exceptDays } = require('rxtick');
      console.log(exceptDays(daily('9:00', { timeZone: '${timeZone}' }), [new Date(${date})]).toJSON().days[0]);`;
      expect(await runNode(['-e', program], { env: { TZ } })).toBe(`${expected}\n`);
    },
  );

  it('may come back every year', () => {
    const schedule = exceptDays(daily('9:00', utc), ['2028-03-02', '--02-29', '--0301']);
    expectNext(schedule, '2027-02-28', '2027-02-28T09:00 2027-03-02T09:00');
    expectNext(schedule, '2028-02-28', '2028-02-28T09:00 2028-03-03T09:00');
    expectNext(schedule, '1900-02-28', '1900-02-28T09:00 1900-03-02T09:00');
    expect(daysOf(['2028-03-02', '–12-25', '--02-29'], 'UTC')).toEqual(['--02-29', '--12-25', '2028-03-02']);
  });

  it('may leave out more than a century', () => {
    const days = Array.from({ length: 40_000 }, (_, day) => day * DAY);
    expect(exceptDays(daily('0:00', utc), days).next(-1)).toBe(40_000 * DAY);
  });

  it('end a schedule that occurs on none but them', () =>
    expectNext(exceptDays(at('2027-12-25', '2030-12-25', utc), ['--12-25']), '2027-01-01', 'end'));

  it.each([
    ['--25-12', /month comes first/],
    ['--02-30', /in no year/],
    ['12-25', /has no year.*"--12-25" for every year/],
    ['25 Dec', /has no year/],
    ['December 25th', /has no year/],
  ])('cannot be %j', (day, message) => expectRefusal(() => daysOf([day], 'UTC'), message));
});
