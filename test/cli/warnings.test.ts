import { at, cron, daily, every, exceptDays, parseSchedule, union } from 'rxtick';
import { describe, expect, it } from 'vitest';
import { warningsOf } from '../../src/cli/warnings/warningsOf.js';
import { ms, utc } from '../support/schedules.js';

const warnings = (schedule, after = '2027-01-01') => warningsOf(schedule, ms(after));
const berlin = { timeZone: 'Europe/Berlin' };

describe('cron text', () => {
  it.each([
    ['0 0 13 * fri', /either the day of the month or the weekday.*put \+ before/],
    ['0 0 1-31 * fri', /either/],
    ['0 0 13 * fri', /only when both do\.$/, 'kubernetes'],
    ['*/45 * * * *', /step \*\/45 is uneven.* each hour.*"every 45 minutes"/],
    ['0-59/7 * * * *', /"every 7 minutes"/],
    ['20/15 * * * *', /step 20\/15/],
    ['*/7 * * * * *', /each minute.*"every 7 seconds"/],
    ['0 */5 * * *', /each day.*"every 5 hours"/],
    ['0 0 */2 * *', /each month.*"every 2 days"/],
    ['0 0 */31 * *', /each month.*"every 31 days"/],
    ['0 0 1 */5 *', /each year.*"every 5 months"/],
    ['0 0 * * */2', /each week.*"every 2 days"/],
    ['0 0 9 ? * 2-6', /Quartz/],
    ['0 0 9 ? * mon,6L', /Quartz/],
  ])('warns of %s', (text, warning, dialect) => {
    expect(warnings(cron(text, { ...utc, dialect }))).toEqual([expect.stringMatching(warning)]);
  });

  it.each([
    ['0 9 * * 1-5'],
    ['0 0 13 * +fri'],
    ['0 0 12 1-7 * MON', { dialect: 'spring' }],
    ['*/15 */6 */1 */3 *'],
    ['5/15 9-17/3 * * *'],
    ['0 0 9 ? * MON-FRI'],
    ['0 0 9 ? * MON#2'],
    ['0 0 9 1 * ?'],
    ['0 0 9 ? * 2-6', { dialect: 'quartz' }],
    ['0 0 9 ? * 2-6', { weekdays: 'quartz' }],
    ['cron(0 9 ? * 2-6 *)'],
    ['H 9 * * *', { hashKey: 'backup' }],
  ])('has no warning for %s %j', (text, options) => {
    expect(warnings(parseSchedule(text, { ...utc, ...options }))).toEqual([]);
  });

  it('looks inside combined schedules, and says each thing once', () => {
    const uneven = cron('*/45 * * * *', utc);
    expect(warnings(exceptDays(union(uneven, uneven), ['--12-25']))).toHaveLength(1);
  });
});

describe('a clock change', () => {
  const gap = (effect, time = '02:30') =>
    `On 28 March 2027 the clocks in Europe/Berlin skip ${time}, so that occurrence ${effect}.`;
  const fold = (effect, time = '02:30') =>
    `On 31 October 2027 the clocks in Europe/Berlin repeat ${time}, so that occurrence ${effect}.`;

  it.each([
    [cron('30 2 * * *', berlin), [gap('moves to 03:00')]],
    [cron('0 2 * * sun', berlin), [gap('moves to 03:00', '02:00')]],
    [cron('0 */2 * * *', berlin), [gap('is left out', '02:00'), fold('comes twice', '02:00')]],
    [
      daily('2:30', { ...berlin, gap: 'shift', fold: 'last' }),
      [gap('moves to 03:30'), fold('moves to the second pass')],
    ],
    [every('1d', { ...berlin, offset: '150m' }), [gap('moves to 03:00')]],
    [every('1w', { ...berlin, from: '2026-07-05T00:30Z' }), [gap('moves to 03:00')]],
    [at('2027-03-28T02:30', berlin), [gap('moves to 03:00')]],
    [at('2027-03-28T02:30Z', berlin), []],
    [cron('0 3 * * *', berlin), []],
    [cron('30 2 * * mon', berlin), []],
    [daily('2:30', { ...berlin, days: 'mon' }), []],
    [cron('*/5 * * * *', berlin), []],
    [every('1h', berlin), []],
    [every('7h', berlin), []],
    [cron('30 2 * * *', utc), []],
    [exceptDays(daily('2:30', berlin), ['2027-03-28']), []],
  ])('and %s', (schedule, expected) => {
    expect(warnings(schedule)).toEqual(expected);
  });

  it('counts only within the next year', () => {
    const schedule = at('2027-03-28T02:30', berlin);
    const counts = ['2026-03-20', '2026-04-01', '2027-03-29'].map((after) => warnings(schedule, after).length);
    expect(counts).toEqual([0, 1, 0]);
  });
});
