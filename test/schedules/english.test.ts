import { at, cron, daily, during, every, parseSchedule, union, wallClockTick } from 'rxtick';
import { describe, expect, it } from 'vitest';
import { expectNext, expectRefusal, following, ms, utc } from '../support/schedules.js';

const read = (text, options = utc) => parseSchedule(text, options);
const json = (schedule) => JSON.stringify(schedule);
const tokyo = { timeZone: 'Asia/Tokyo' };
const workdays = { ...utc, days: 'mon-fri' };

function errorOf(text) {
  try {
    return `read as ${read(text)}`;
  } catch (error) {
    expect(error.name).toBe('ScheduleError');
    return error.message;
  }
}

const SENTENCES = [
  ['every 5 minutes', every('5m', utc)],
  ['every minute', every('1m', utc)],
  ['every second', every('1s', utc)],
  ['each hour', every('1h', utc)],
  ['hourly', every('1h', utc)],
  ['weekly', every('1w', utc)],
  ['annually', every('12mo', utc)],
  ['every 24 hours', every('24h', utc)],
  ['every 1 hour and 30 minutes', every('90m', utc)],
  ['every 5m in Asia/Tokyo', every('5m', tokyo)],
  ['every hour offset by 15 minutes', every('1h', { ...utc, offset: '15m' })],
  ['every 2 weeks from 2027-01-08 at 9:00', every('2w', { ...utc, from: '2027-01-08T09:00' })],
  ['every 3 days starting on 8 January 2027', every('3d', { ...utc, from: '2027-01-08' })],
  ['every 2 days at 9am', every('2d', { ...utc, offset: '9h' })],
  ['every 2 weeks on sunday at 9am', every('2w', { ...utc, offset: '6d9h' })],
  ['every 3 months on the 28th at 9am', every('3mo', { ...utc, offset: '27d9h' })],
  ['daily', daily('0:00', utc)],
  ['every day at 9am', daily('9:00', utc)],
  ['every day 9am Asia/Tokyo', daily('9:00', tokyo)],
  ['every day at 9 a.m.', daily('9:00', utc)],
  ['every day at 9:00 in UTC+5:30', daily('9:00', { timeZone: '+05:30' })],
  ['every day at 9:00 in America/New York', daily('9:00', { timeZone: 'America/New_York' })],
  ['CRON_TZ=Asia/Tokyo every day at 9am', daily('9:00', tokyo)],
  ['9am daily', daily('9:00', utc)],
  ['at 19:00', daily('19:00', utc)],
  ['19:00', daily('19:00', utc)],
  ['at 12am and 12pm', daily(['0:00', '12:00'], utc)],
  ['at midnight', daily('0:00', utc)],
  ['at 9:00 and 5:30pm', daily(['9:00', '17:30'], utc)],
  ['at 22:00 and 6:00', daily(['6:00', '22:00'], utc)],
  ['every weekday at 9:00 and 17:30', daily(['9:00', '17:30'], workdays)],
  ['every monday and friday at noon', daily('12:00', { ...utc, days: 'mon,fri' })],
  ['every week on tuesday at noon', daily('12:00', { ...utc, days: 'tue' })],
  ['at 8:00 on Tues, Thurs, and weekends', daily('8:00', { ...utc, days: 'tue,thu,sat,sun' })],
  ['from friday to monday at 8:00', daily('8:00', { ...utc, days: 'fri,sat,sun,mon' })],
  [
    'every 15 minutes from 9:00 to 17:00 on weekdays',
    during(every('15m', utc), { ...workdays, from: '9:00', to: '17:00' }),
  ],
  ['every 30 seconds on weekends', during(every('30s', utc), { days: 'sat,sun' })],
  ['every 2 hours from 9am to 5pm', daily(['9:00', '11:00', '13:00', '15:00'], utc)],
  ['every 2 hours from 9am through 3pm', daily(['9:00', '11:00', '13:00', '15:00'], utc)],
  ['every 3 hours from 18:00 to midnight', daily(['18:00', '21:00'], utc)],
  ['on the first monday of the month at 9am', cron('0 9 * * mon#1', utc)],
  ['on the first and third friday of every month', cron('0 0 * * fri#1,fri#3', utc)],
  ['on the last friday of the month at 5pm', cron('0 17 * * fri#L', utc)],
  ['on the last day of the month at 23:00', cron('0 23 L * *', utc)],
  ['on the last weekday of the month at 9:00:30', cron('30 0 9 LW * *', utc)],
  ['every month on the 31st at 9am', cron('0 9 31 * *', utc)],
  ['every year on the 25th of december at 8am', cron('0 8 25 12 *', utc)],
  ['on the 1st of March and Sept', cron('0 0 1 3,9 *', utc)],
  ['on the 1st and 15th at 9:00, 12:00 and 17:30', union(cron('0 9,12 1,15 * *', utc), cron('30 17 1,15 * *', utc))],
  ['at 2027-01-01 09:00 in Asia/Tokyo', at('2027-01-01T09:00', tokyo)],
];

describe.each(SENTENCES)('%s', (text, expected) => {
  it('is the schedule that the functions make', () => {
    expect(json(read(text))).toBe(json(expected));
  });

  it('is the same in any case, spacing and quotes', () => {
    const typed = [
      text.toUpperCase(),
      text.toLowerCase(),
      `  ${text.replaceAll(' ', ' \t ')}\r\n`,
      `\ufeff\u201c${text.replaceAll(' ', '\u00a0')}\u201d`,
      `\u2018${text.replaceAll(' ', '\u202f')}\u2019`,
    ];
    expect(typed.map((each) => json(read(each)))).toEqual(typed.map(() => json(expected)));
  });

  it('is refused with a word left over', () => {
    expect(errorOf(`${text} sharpish`)).not.toMatch(/^read as/);
    expect(errorOf(`roughly ${text}`)).not.toMatch(/^read as/);
  });
});

describe('a window', () => {
  it('leaves out the "to" time, and waits for the next weekday', () => {
    const text = 'every 15 minutes from 9:00 to 17:00 on weekdays';
    expectNext(read(text), '2027-01-08T16:40', '2027-01-08T16:45 2027-01-11T09:00');
  });

  it('counts from its opening', () => {
    expectNext(
      read('every hour from 9:30 to 11:00'),
      '2027-01-08',
      '2027-01-08T09:30 2027-01-08T10:30 2027-01-09T09:30',
    );
    expectNext(
      read('every 25 minutes from 9:00 to 9:45'),
      '2027-01-08',
      '2027-01-08T09:00 2027-01-08T09:25 2027-01-09T09:00',
    );
  });

  it.each(['every 3 hours from 22:00 to 2:00 on fridays', 'every 180 minutes from 10pm through 1am on friday'])(
    'belongs to the day on which it opens: %s',
    (text) => expectNext(read(text), '2027-01-07', '2027-01-08T22:00 2027-01-09T01:00 2027-01-15T22:00'),
  );

  it('keeps the pace of a short period through a fold', () => {
    const schedule = read('every hour from 01:00 to 04:00 in Europe/Berlin');
    expect(following(schedule, ms('2027-10-30T22:30'), 4)).toEqual(
      [0, 1, 2, 3].map((h) => ms('2027-10-30T23:00') + h * 3_600_000),
    );
  });
});

describe('options', () => {
  it('gives way to the text', () => {
    expect(json(read('at 9:00 in Asia/Tokyo, gap skip', { ...utc, gap: 'shift', fold: 'both' }))).toBe(
      json(daily('9:00', { ...tokyo, gap: 'skip', fold: 'both' })),
    );
  });

  it('ignores a dialect, which is for cron text, but checks its name', () => {
    const text = 'on the first monday of the month at 9am';
    expect(json(read(text, { ...utc, dialect: 'quartz' }))).toBe(json(read(text)));
    expectRefusal(() => read(text, { dialect: 'quarts' }), /must be one of quartz/);
  });

  it('takes an offset for a plain period only', () => {
    expect(json(read('every hour', { ...utc, offset: '5m' }))).toBe(json(every('1h', { ...utc, offset: '5m' })));
    for (const text of ['every day at 9am', 'daily', 'every hour offset by 1m', 'cron "0 9 * * *"']) {
      expectRefusal(() => read(text, { offset: '5m' }), /^offset "5m"/);
    }
  });
});

describe('advice', () => {
  it.each([
    ['at five', 'at 5am', 'at 5pm'],
    ['every day at 12', 'every day at 12am', 'every day at 12pm'],
    ['every day at 17', 'every day at 17:00'],
    ["every day at 9 o'clock", 'every day at 9am', 'every day at 9pm'],
    ['every day at 9.30pm', 'every day at 9:30pm'],
    ['at 4:00 and 5:30pm', 'at 4:00am and 5:30pm', 'at 4:00pm and 5:30pm'],
    ['at 9:00 and 5:30', 'at 9:00 and 5:30pm', 'at 9:00am and 5:30am', 'at 9:00pm and 5:30am'],
    ['at 13:00 and 5:30', 'at 13:00 and 5:30am', 'at 13:00 and 5:30pm'],
    ['every hour from 9am to 5:00', 'every hour from 9am to 5:00am', 'every hour from 9am to 5:00pm'],
    ['every hour between 9am and 5pm', 'every hour from 9am to 5pm', 'every hour from 9am through 5pm'],
    ['every hour 9:00-17:00', 'every hour from 9:00 to 17:00', 'every hour from 9:00 through 17:00'],
    ['every twenty-five minutes', 'every 25 minutes'],
    ['every fifteen minutes', 'every 15 minutes'],
    ['every 5', 'every 5 seconds', 'every 5 minutes', 'every 5 hours', 'every 5 days'],
    ['5 minutes in UTC', 'every 5 minutes in UTC'],
    ['every other day', 'every 2 days'],
    ['every second day', 'every 2 days'],
    ['every second monday', 'every 2 weeks on monday', 'on the second monday of the month'],
    ['every 2nd day of the month', 'on the 2nd day of the month'],
    ['on the last day', 'on the last day of the month'],
    ['every half hour', 'every 30 minutes'],
    ['once a week', 'every week'],
    ['every hour at :15', 'every hour offset by 15 minutes'],
    ['every evening at 7:30', 'every day at 7:30pm'],
    ['every evening at 12', 'every day at 12am'],
    ['every evening at 12:30', 'every day at 12:30am'],
    ['every afternoon at 12:30', 'every day at 12:30pm'],
    ['every evening at 7 and 9:30', 'every day at 7pm and 9:30pm'],
    ["every morning at 7 o'clock", 'every day at 7am'],
    ['every night at 11:00', 'every day at 11:00pm'],
    ['nightly at 2', 'every day at 2am'],
    ['every night at 22:00', 'every day at 10:00pm'],
    ['every day at 7:30 in the evening', 'every day at 7:30pm'],
    ['at 9 in the morning and 11 at night', 'at 9am and 11pm'],
    ['every day at 9am Pacific Time', 'every day at 9am in America/Los_Angeles'],
    ['every day at 9am Tokyo', 'every day at 9am in Asia/Tokyo'],
    ['every day at 9am New York time', 'every day at 9am in America/New_York'],
    ['on the 1st to 5th of the month', 'on the 1st, 2nd, 3rd, 4th, 5th of the month'],
    ['every hour at 15', 'every hour offset by 15 minutes'],
    ['every day at 9am please', 'every day at 9am'],
    ['every monday and every friday', 'every monday and friday'],
    ['on December 25 at 8am', 'on the 25th of December at 8am'],
    ['evry mondya at 9am', 'every monday at 9am'],
    ['every 5 minuts', 'every 5 minutes'],
  ])('for "%s" gives each thing that it could mean', (text, ...meanings) => {
    const [, advice = ''] = errorOf(text).split('; write ');
    expect(advice.match(/(?<=")\w[^"]+(?=")/g)).toEqual(meanings);
    for (const meaning of meanings) expect(errorOf(meaning)).toMatch(/^read as/);
  });

  it.each([
    ['every 5 minutes in March', /"in March" is not understood/],
    ['tomorrow at 9am', /example that works is "at 2027-01-01T09:00"/],
    ['twice a day', /example that works is "every day at 9:00 and 17:30"/],
    ['every day except sunday', /exceptDays/],
    ['every business day at 9am', /exceptDays/],
    ['monday at 9am friday at 10am', /both "monday" and "friday"/],
    ['at 9am in UTC in Asia/Tokyo', /both "in UTC" and "in Asia\/Tokyo"/],
    ['every 2 days daily', /two periods/],
    ['every hour at 9:30', /takes a window/],
    ['every hour on the 1st', /use cron text/],
    ['every day from 9:00 to 17:00', /a window needs a period/],
    ['every 25 hours from 9:00 to 17:00', /use a period that divides a day/],
    ['every 7 ms from 9:00 to 17:00', /use a period that divides a day/],
    ['every hour from 9:00 to 17:00 the next day', /24 hours at most/],
    ['every hour from 09:00 through 09:00', /needs "to"/],
    ['every hour from 9:00 to 17:00 offset by 5m', /counts from the opening/],
    ['every day at 9am offset by 5m', /an offset and a time/],
    ['at 9am offset by 5m', /only a period can be moved/],
    ['every monday from 2027-01-01', /a start goes with a plain period/],
    ['every day from 2027-01-01T09:00 at 10:00', /two times/],
    ['every month at 9am', /as in "every month on the 1st at 9:00"/],
    ['every 2 months on the 29th', /a day that comes in each round/],
    ['every 3 days on monday', /takes a time only/],
    ['on monday on the 1st', /weekdays and days of the month/],
    ['on the 1st and last friday of the month', /could be a day or a friday/],
    ['on the 6th monday of the month', /no month has a 6th monday/],
    ['on the second weekday of the month', /only the first and the last weekday/],
    ['on the 1st at 9:00:00.5', /whole seconds/],
    ['in Asia/Tokyo', /does not say when/],
    ['every 5M', /minutes or months/],
    ['every 0 minutes', /must be positive/],
    ['at 25:00', /outside 0-23/],
    ['at 9am EST', /use an IANA name such as America\/New_York/],
    ['at 9am Europe/Berlim', /"Europe\/Berlim": is unknown/],
    ['at 9am in W. Europe Standard Time', /"W. Europe Standard Time": is a Windows name/],
    [`at ${'9:00, '.repeat(200)}10:00`, /longer than 1000 characters/],
  ])('refuses %s', (text, message) => {
    expect(errorOf(text)).toMatch(message);
  });

  it.each([
    'every 5 minutes in March',
    'every day at 9am Narnia time',
    'every day at 9am Christmas',
    'every monday evening',
    'every evening at 2',
    'every morning at 7pm',
    'every friday at 1 at night',
    "every hour at 9 o'clock",
    'on the 28th to 3rd of the month',
  ])('offers no part of "%s" as its meaning', (text) => {
    expect(errorOf(text)).toMatch(/is not understood; an unrelated example that works is "[^"]+"$/);
  });

  it('leaves the errors of periods and cron text alone', () => {
    expect(errorOf('0 25 * * *')).toMatch(/hour 25 is outside/);
    expect(errorOf('0 9 * * * run at home')).toMatch(/^cron /);
    expect(errorOf('5 parsecs')).toMatch(/unit "parsecs"/);
    expect(errorOf('PT5X')).toMatch(/^period /);
  });

  it('of wallClockTick points to parseSchedule', () => {
    for (const text of ['every 5 minutes', 'daily', 'at 19:00'])
      expectRefusal(() => wallClockTick(text), /parseSchedule/);
  });
});
