import { isWeekend } from 'date-fns/isWeekend';
import {
  at,
  between,
  cron,
  daily,
  describeSchedule,
  during,
  every,
  exceptDays,
  jittered,
  union,
  unitCron,
} from 'rxtick';
import { expect, it } from 'vitest';
import { expectRefusal, utc } from '../support/schedules.js';

const berlin = { timeZone: 'Europe/Berlin' };
const nine = daily('9:00', berlin);
const SKIPPED = 'a time that the clocks skip is left out';
const DOUBLED = 'a time that the clocks repeat occurs twice';

it.each([
  ['* * * * * *', 'Every second'],
  ['*/5 * * * *', 'Every 5 minutes'],
  ['0,20,40 0-23 * * 0-7', 'Every 20 minutes'],
  ['*/45 * * * *', 'At minutes 0 and 45 of every hour'],
  ['1-59/2 * * * *', 'At minutes 1 through 59 in steps of 2 of every hour,'],
  ['15,20 * * * * *', 'At seconds 15 and 20 of every minute'],
  ['* 3,9 * * *', 'Every minute of hours 3 and 9'],
  ['*/5 9-17 * * 1-5', 'Every 5 minutes from 09:00 through 17:55 on Monday through Friday'],
  ['0 */7 * * *', 'At 00:00, 07:00, 14:00 and 21:00 every day'],
  ['@weekly', 'At 00:00 on Sunday'],
  ['0 9 * * 6,0', 'At 09:00 on Saturday and Sunday'],
  ['0 9 * * 0-4', 'At 09:00 on Sunday through Thursday'],
  ['0 0 13 * fri', 'At 00:00 on the 13th of the month or on any Friday'],
  ['0 0 13 * +fri', 'At 00:00 on the 13th of the month, but only if it is a Friday,'],
  ['0 0 1-31 * fri', 'At 00:00 every day'],
  ['0 0 1,2,11,22,23,31 */6 *', 'At 00:00 on the 1st, 2nd, 11th, 22nd, 23rd and 31st of January and July'],
  ['0 9 * 6-8 *', 'At 09:00 every day in June through August,'],
  ['0 9 1,L * *', 'At 09:00 on the 1st day and the last day of the month'],
  ['0 9 L-2 * *', 'At 09:00 on the 2nd day before the last day of the month'],
  ['0 9 1W,LW * *', 'At 09:00 on the first weekday and the last weekday of the month'],
  ['0 9 15W * *', 'At 09:00 on the weekday nearest the 15th of the month'],
  ['0 9 31W * *', 'At 09:00 on the weekday nearest the 31st of the month'],
  ['0 9 L-3W * *', 'At 09:00 on the weekday nearest the 3rd day before the last day of the month'],
  ['0 9 * 5 mon#2,5#L', 'At 09:00 on the second Monday and the last Friday of May'],
  ['0 9 * * sun#5', 'At 09:00 on the fifth Sunday of the month'],
  ['0 0 9 1 1 * 2027-2030', 'At 09:00 on the 1st of January in 2027 through 2030,'],
  ['0 0 30 2 *', 'Never, as no date falls on the 30th of February,'],
])('tells what cron text %s does', (text, sentence) => {
  expect(describeSchedule(cron(text, utc))).toBe(`${sentence} in UTC`);
});

it.each([
  [cron('0 0 9 ? * 2-6', { ...berlin, dialect: 'quartz' }), 'At 09:00 on Monday through Friday'],
  [cron('0 0 9 ? * 2#1', { ...berlin, dialect: 'quartz' }), 'At 09:00 on the first Monday of the month'],
  [
    cron('0 0 9 1-7 * MON', { ...berlin, dialect: 'spring' }),
    'At 09:00 on the 1st through 7th of the month, but only if it is a Monday,',
  ],
  [unitCron('0s 0m 0h 1d jan wed', berlin), 'At 00:00 on the 1st of January, but only if it is a Wednesday,'],
  [cron('0 */12 * * *', berlin), 'Every 12 hours'],
  [cron('0 */2 * * *', berlin), `Every 2 hours (${SKIPPED}, and ${DOUBLED})`],
  [cron('30 2 * * *', { ...berlin, gap: 'skip' }), `At 02:30 every day (${SKIPPED})`],
  [every('90m', berlin), 'Every 1 hour and 30 minutes'],
  [every('24h', berlin), 'Every 24 hours'],
  [every('7m', berlin), 'Every 7 minutes, counted from 1970,'],
  [every('1h', { ...berlin, offset: '-5m' }), 'Every hour, offset by 55 minutes,'],
  [every('12h', { ...berlin, offset: '3h40m' }), 'At 03:40 and 15:40 every day'],
  [every('1d', { ...berlin, fold: 'both' }), `Every day at 00:00 (${DOUBLED})`],
  [every('2w', { ...berlin, offset: '6d9h' }), 'Every 2 weeks on Sunday at 09:00, counted from 1970,'],
  [every('1y', berlin), 'Every year on the 1st of January at 00:00'],
  [every('1mo', { ...berlin, offset: '-1d' }), 'Every month on the 1st at 00:00, offset by -1 day,'],
  [every('2w', { ...berlin, from: '2027-01-08T08:00Z' }), 'Every 2 weeks, starting on 8 January 2027 at 09:00,'],
  [every('1h', { ...berlin, from: '2027-10-31T01:30Z' }), 'Every hour, starting on 31 October 2027 at 01:30 UTC,'],
  [
    daily(['9:00', '17:30:05'], { ...berlin, days: 'fri-mon' }),
    'At 09:00 and 17:30:05 on Monday and Friday through Sunday',
  ],
  [at('2027-01-01T09:00', berlin), 'Once, on 1 January 2027 at 09:00'],
  [union(nine, every('1h', berlin)), 'At 09:00 every day; and every hour,'],
  [between(nine, { start: '2027-01-04' }), 'At 09:00 every day, but not before 4 January 2027 at 00:00,'],
  [between(nine, { end: '2027-01-04' }), 'At 09:00 every day, but not after 4 January 2027 at 00:00,'],
  [
    between(nine, { start: '2027-01-04', end: '2027-02-01' }),
    'At 09:00 every day, but only from 4 January 2027 at 00:00 through 1 February 2027 at 00:00,',
  ],
  [
    during(every('15m', berlin), { from: '9:00', to: '17:00', days: 'mon-fri' }),
    'Every 15 minutes from 09:00 to just before 17:00 on Monday through Friday',
  ],
  [during(every('1h', berlin), { from: '9:30', to: '17:00' }), 'Every hour, but only from 09:30 to just before 17:00,'],
  [
    during(every('1h', berlin), { from: '22:00', to: '6:00', days: 'fri' }),
    'Every hour from 22:00 to just before 06:00 the next day, on Friday',
  ],
  [
    exceptDays(nine, ['--12-25', '2027-03-26']),
    'At 09:00 every day, except on 25 December of every year and 26 March 2027,',
  ],
  [exceptDays(nine, isWeekend), 'At 09:00 every day, except on the days that isWeekend picks,'],
  [
    exceptDays(union(nine, every('1h', berlin)), ['--01-01']),
    'At 09:00 every day; and every hour; all of these, except on 1 January of every year,',
  ],
  [
    union(nine, exceptDays(daily('10:00', berlin), ['--12-25'])),
    'At 09:00 every day; and (at 10:00 every day, except on 25 December of every year),',
  ],
  [
    union(nine, between(daily('10:00', berlin), { end: '2027-01-04' })),
    'At 09:00 every day; and (at 10:00 every day, but not after 4 January 2027 at 00:00),',
  ],
  [
    union(nine, jittered(daily('10:00', berlin), '5m', { seed: 1 })),
    'At 09:00 every day; and (at 10:00 every day, each up to 5 minutes later (seed 1)),',
  ],
  [jittered(nine, '20m', { seed: 'a' }), 'At 09:00 every day, each up to 20 minutes later (seed "a"),'],
  [
    jittered(nine, '20m', { seed: 1, mode: 'avg' }),
    'At 09:00 every day, each up to 10 minutes earlier or later (seed 1),',
  ],
])('describes %s', (schedule, sentence) => {
  expect(describeSchedule(schedule)).toBe(`${sentence} in Europe/Berlin`);
});

it('names the zone of each part if they differ', () => {
  expect(describeSchedule(union(nine, daily('9:00', utc)))).toBe(
    'At 09:00 every day in Europe/Berlin; and at 09:00 every day in UTC',
  );
  expect(describeSchedule(exceptDays(nine, ['2027-01-01'], utc))).toBe(
    'At 09:00 every day in Europe/Berlin, except on 1 January 2027, in UTC',
  );
});

it('counts what it cuts from a long list', () => {
  expect(describeSchedule(at(...Array.from({ length: 25 }, (_, i) => i * 60_000)))).toMatch(
    /00:09 and 15 more times in UTC$/,
  );
  const many = union(...Array.from({ length: 5000 }, (_, i) => every(i + 1, utc)));
  expect(describeSchedule(many)).toMatch(
    /^Every millisecond; .{200,600}; and at the times of 4990 more schedules, in UTC$/,
  );
});

it('says never for an empty list', () => {
  expect(describeSchedule(at())).toMatch(/^Never/);
  expect(describeSchedule(union())).toMatch(/^Never/);
});

it("calls a user's own schedule by its text", () => {
  expect(describeSchedule({ next: () => undefined })).toBe('At the times of a custom schedule');
  const sunrise = { ...berlin, next: () => undefined, toString: () => 'sunrise' };
  expect(describeSchedule(union(sunrise, nine))).toBe(
    'At the times of sunrise; and at 09:00 every day, in Europe/Berlin',
  );
});

it('refuses text, and points to parseSchedule', () => {
  expectRefusal(() => describeSchedule('0 9 * * *'), /parseSchedule/);
});
