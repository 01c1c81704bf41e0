import { firstValueFrom, map } from 'rxjs';
import { cron, parseSchedule, wallClockTick } from 'rxtick';
import { VirtualClock } from 'rxtick/testing';
import { describe, expect, it } from 'vitest';
import { expectNext, expectRefusal, following, ms, utc } from '../support/schedules.js';

const sample = (schedule) => following(schedule, ms('2027-01-01'), 30);

// Each row has a system's text, and the same times in rxtick's own cron.
const MEANINGS = {
  quartz: [
    ['0 0 9 ? * 2-6', '0 9 * * mon-fri'],
    ['0 0 9 ? * 6-2', '0 9 * * fri,sat,sun,mon'],
    ['0 0 9 ? * 2/2', '0 9 * * mon,wed,fri'],
    ['0 0 9 ? * */3', '0 9 * * sun,wed,sat'],
    ['0 0 9 ? * /3', '0 9 * * sun,wed,sat'],
    ['0 0 9 ? * L', '0 9 * * sat'],
    ['0 0 9 L * ?', '0 9 L * *'],
    ['0 0 9 ? * 6L', '0 9 * * friL'],
    ['0 0 9 ? * 1#2', '0 9 * * sun#2'],
    ['0 5,/20 9 /10 /6 ?', '0,5,20,40 9 1,11,21,31 1,7 *'],
    ['0 0 9 ? * MON/2', '0 9 * * mon'],
    ['0 0 9 1 JAN-APR/2 ? 2028', '0 0 9 1 1-4 * 2028'],
  ],
  spring: [
    ['0 0 12 1-7 * MON', '0 12 * * mon#1'],
    ['0 0 9 * * */2', '0 9 * * mon,wed,fri,sun'],
    ['0 0 9 * * 0/2', '0 9 * * sun,tue,thu,sat'],
    ['0 0 9 * * SUN/2', '0 9 * * sun'],
    ['0 0 9 * * SUN-THU/2', '0 9 * * sun,tue,thu'],
    ['0 0 9 * * MON-SUN/3', '0 9 * * mon,thu,sun'],
    ['0 0 9 * * 7-7', '0 9 * * *'],
    ['0 0 9 ? * SUN#2,SUNL', '0 9 * * 0#2,0L'],
    ['0 0 9 */10 * *', '0 9 1,11,21,31 * *'],
    ['@weekly', '0 0 * * sun'],
  ],
  kubernetes: [
    ['0 9 * * 1/2', '0 9 * * mon,wed,fri'],
    ['0 9 13 * 5', '0 9 13 * fri'],
    ['0 9 */10 * 1', '0 9 1,11,21,31 * mon'],
    ['0 9 13 * */3', '0 9 13 * sun,wed,sat'],
    ['0 9 */1 * 1', '0 9 * * mon'],
    ['0 9 5,? * 1', '0 9 * * mon'],
    ['0 9 13 * *', '0 9 13 * *'],
    ['0 9 1-31 * 1', '0 9 * * *'],
  ],
  jenkins: [
    ['0 9 13 * 5', '0 9 13 * +fri'],
    ['0 9 * * 7', '0 9 * * sun'],
    ['H/1 H(1-5)/1 * * *', 'H H(1-5) * * *'],
    ['H/15 9 H/3 * *', 'H/15 9 H(1-28)/3 * *'],
    ['@hourly', 'H * * * *'],
    ['@daily', 'H H * * *'],
    ['@midnight', 'H H(0-2) * * *'],
    ['@weekly', 'H H * * H'],
    ['@monthly', 'H H H * *'],
    ['@yearly', 'H H H H *'],
    ['TZ=Asia/Tokyo\n0 9 * * *', '0 0 * * *'],
  ],
};

describe.each(Object.entries(MEANINGS))('in the dialect %s', (dialect, rows) => {
  it.each(rows)('%j is %s, and stays so when stored or printed', (text, plain) => {
    const options = { ...utc, hashKey: 'job' };
    const expected = sample(cron(plain, options));
    const schedule = cron(text, { ...options, dialect });
    const otherDefaults = { dialect: dialect === 'quartz' ? 'spring' : 'quartz', timeZone: 'America/Lima' };

    expect(sample(schedule)).toEqual(expected);
    expect(sample(parseSchedule(text, { ...options, dialect }))).toEqual(expected);
    expect(sample(parseSchedule(JSON.stringify(schedule), otherDefaults))).toEqual(expected);
    expect(sample(parseSchedule(String(schedule), otherDefaults))).toEqual(expected);
  });
});

it('keeps a hashed day with a step within 1-28 for Jenkins, whatever the key', () => {
  for (const hashKey of 'abcdefgh') {
    const days = sample(cron('0 0 H/2 * *', { ...utc, dialect: 'jenkins', hashKey }));
    expect(Math.max(...days.map((time) => new Date(time).getUTCDate()))).toBeOneOf([27, 28]);
  }
});

it('wallClockTick takes a dialect, and keeps it apart from the same text with none', async () => {
  const clock = new VirtualClock({ startAt: '2027-01-01T00:00Z' });
  const firsts = [undefined, 'quartz', undefined].map((dialect) =>
    firstValueFrom(
      wallClockTick('0 0 9 ? * 2', { ...utc, dialect, scheduler: clock }).pipe(map((tick) => tick.scheduledAt)),
    ),
  );
  await clock.advanceBy('1w');
  expect(await Promise.all(firsts)).toEqual(['2027-01-05T09:00', '2027-01-04T09:00', '2027-01-05T09:00'].map(ms));
});

it('a default dialect fills in JSON that names none, and changes no stored schedule', () => {
  const options = { ...utc, dialect: 'quartz' };
  const byHand = { version: 1, kind: 'cron', expression: '0 0 9 ? * 2' };
  expectNext(parseSchedule(byHand, options), '2027-01-01', '2027-01-04T09:00');
  expectNext(parseSchedule(cron('0 0 9 ? * 2', utc).toJSON(), options), '2027-01-01', '2027-01-05T09:00');

  const hashed = { ...utc, dialect: 'jenkins', hashKey: 'job' };
  expect(sample(parseSchedule({ ...byHand, expression: '@daily' }, hashed))).toEqual(sample(cron('@daily', hashed)));
});

it.each([
  ['0 9 * * *', { dialect: 'Quartz' }, /must be one of quartz, spring, kubernetes, jenkins/],
  ['@every 5m', { dialect: 'constructor' }, /must be one of quartz/],
  ['0 9 * * *', { dialect: 'quartz' }, /has 5 fields, but this dialect has 6 or 7/],
  ['0 0 9 * * * 2027', { dialect: 'spring' }, /this dialect has 6$/],
  ['0 0 9 * * *', { dialect: 'kubernetes' }, /this dialect has 5$/],
  ['0 0 9 * * *', { dialect: 'jenkins' }, /this dialect has 5$/],
  ['0 0 9 ? * 0', { dialect: 'quartz' }, /weekday 0 is outside 1-7/],
  ['0 9 * * 7', { dialect: 'kubernetes' }, /weekday 7 is outside 0-6/],
  ['*/90 * * * *', { dialect: 'kubernetes' }, /@every 90m/],
  ['@daily', { dialect: 'jenkins' }, /hashKey/],
  ['0 0 9 * * 2', { dialect: 'spring', weekdays: 'quartz' }, /cannot go with dialect/],
])('cron refuses %j with %j', (text, options, message) => expectRefusal(() => cron(text, options), message));

describe('AWS text', () => {
  it.each([
    ['cron(30 0 ? * 7 *)', '2027-01-02T00:30 2027-01-09T00:30'],
    ['cron(0 12 ? * 2-6 *)', '2027-01-01T12:00 2027-01-04T12:00'],
    ['cron(0 18 L * ? 2028)', '2028-01-31T18:00 2028-02-29T18:00'],
    ['cron(15 30 0 ? * 3#2 *)', '2027-01-12T00:30:15'],
    [' CRON ( 0, 30  9 1 * ? * ) ', '2027-01-01T09:00 2027-01-01T09:30 2027-02-01T09:00'],
    ['rate(5 minutes)', '2027-01-01T00:05 2027-01-01T00:10'],
    ['rate(1 day)', '2027-01-02 2027-01-03'],
    ['at(2027-01-01T09:00:00)', '2027-01-01T09:00 end'],
    ['TZ=Asia/Tokyo rate(1 day)', '2027-01-01T15:00'],
  ])('%j is in UTC unless it says otherwise, whatever the dialect', (text, expected) => {
    const schedule = parseSchedule(text, { dialect: 'spring' });
    expect(schedule.timeZone).toBe(text.startsWith('TZ') ? 'Asia/Tokyo' : 'UTC');
    for (const each of [schedule, parseSchedule(JSON.stringify(schedule))]) expectNext(each, '2027-01-01', expected);
  });

  it.each(['cron(0 0 * * ? *)', 'rate(1 day)', 'at(2027-01-02T00:00:00)'])('%s takes a zone', (text) =>
    expectNext(parseSchedule(text, { timeZone: 'Asia/Tokyo' }), '2027-01-01', '2027-01-02T00:00+09:00'),
  );

  it.each([
    ['cron(0 12 * * ?)', /needs 6 fields.*has 5/],
    ['cron(0 12 * * 2 *)', /needs a \?/],
    ['cron(0 0 12 * * ?)', /needs a \?/],
    ['cron(0 12 ? * MON/2 *)', /list the names/],
    ['cron(0 12 * * ? *', /must end with/],
    ['cron(0 12 * * ? *) Europe/Rome', /timeZone option/],
    ['rate(0 minutes)', /whole number/],
    ['rate(30 seconds)', /minutes, hours or days/],
  ])('%s is refused', (text, message) => expectRefusal(() => parseSchedule(text), message));

  it('takes an offset only for a rate', () => {
    expectNext(parseSchedule('rate(1 hour)', { offset: '5m' }), '2027-01-01', '2027-01-01T00:05');
    expectRefusal(() => parseSchedule('cron(0 0 * * ? *)', { offset: '5m' }), /offset moves a period/);
  });

  it('is sent from wallClockTick to parseSchedule', () =>
    expectRefusal(() => wallClockTick('rate(5 minutes)'), /use parseSchedule/));
});

describe("following an error's advice", () => {
  function adviceFor(text) {
    try {
      return cron(text, { hashKey: 'job' });
    } catch (error) {
      return /"([^"]+)"$/.exec(error.message)[1];
    }
  }

  it.each([
    ['5 0 * * * Europe/Rome', '2027-01-02T00:05+01:00'],
    ['0 5 0 * * * America/Argentina/Salta', '2027-01-01T00:05-03:00'],
    ['0 5 0 * * ? 2028 (Asia/Tokyo)', '2028-01-01T00:05+09:00'],
    ['5 0 * * mon CRON_TZ=Asia/Tokyo', '2027-01-04T00:05+09:00'],
    ['5 0 * * * UTC+2', '2027-01-02T00:05+02:00'],
    ['5 0 * * * -03:00', '2027-01-01T00:05-03:00'],
    ['5 0 * * * CET', '2027-01-02T00:05+01:00'],
    ['@daily in Europe/Rome', '2027-01-02T00:00+01:00'],
    ['@every 12h Europe/Rome', '2027-01-01T12:00+01:00'],
    ['12h Europe/Rome', '2027-01-01T12:00+01:00'],
    ['30 0 ? * 7 *', '2027-01-02T00:30Z'],
    ['0 12 * * ? 2028', '2028-01-01T12:00Z'],
  ])('for %j gives what was meant', (text, expected) =>
    expectNext(parseSchedule(adviceFor(text)), '2027-01-01', expected),
  );

  it.each(['5 0 * * * Europe/Rome', '0 5 0 * * * 2027 Europe/Rome', '@daily Europe/Rome'])(
    'from wallClockTick keeps the zone of %j',
    (text) => expectRefusal(() => wallClockTick(text), /a zone goes first, after CRON_TZ=/),
  );

  it.each([
    ['0 9 * * 1-5\nH 12 * * 6', /several lines.*union/],
    ['0 9 * * * cat', /leave out the command/],
    ['0 9 * * * bin/backup', /leave out the command/],
    ['TZ=Europe/Rome 5m', /write the period as "@every 5m"/],
    ['0 25 * * SAT', /hour 25/],
  ])('for %j loses nothing', (text, message) => expectRefusal(() => cron(text), message));
});
