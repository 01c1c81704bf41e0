import {
  at,
  between,
  cron,
  daily,
  during,
  every,
  exceptDays,
  jittered,
  parseSchedule,
  union,
  unitCron,
  wallClockTick,
} from 'rxtick';
import { describe, expect, it } from 'vitest';
import { expectNext, expectRefusal, utc } from '../support/schedules.js';

const berlin = { timeZone: 'Europe/Berlin' };
const unusual = { ...berlin, gap: 'skip', fold: 'both' };
const nine = daily('9:00', berlin);

describe('what toString prints', () => {
  const hostile = { timeZone: 'Asia/Tokyo', dialect: 'spring' };

  it.each(
    [
      every('5m', utc),
      every('1500ms', { timeZone: '-03:30' }),
      every('3mo', { ...unusual, offset: '-1d' }),
      every('2w', { ...berlin, from: '2027-01-08T09:00' }),
      every('7m', { ...berlin, from: 1_800_000_000_123 }),
      daily(['9:00', '17:30:05.250'], { ...unusual, days: 'sun,mon' }),
      cron('30 9 * * MON-FRI', unusual),
      cron('0 0 9 ? * 2-6', { ...berlin, dialect: 'quartz' }),
      cron('0 0 9 ? * 2-6', { ...berlin, weekdays: 'quartz' }),
      cron('@daily', { ...berlin, dialect: 'jenkins', hashKey: 'Backup' }),
      cron('H 3 * * *', { ...berlin, hashKey: 'a  \u2013 "b" in c' }),
      unitCron('0s 0,30m', unusual),
      at(),
      at(0, '2027-01-01T09:00:00.5Z'),
      at('2027-03-28T02:30', unusual),
      during(every('15m', berlin), { from: '22:00', to: '6:00', days: 'mon,fri' }),
      during(cron('H * * * *', { ...berlin, hashKey: 'a  b' }), { ...utc, from: '9:00' }),
      exceptDays(nine, ['--12-25', '2027-01-01']),
      exceptDays(nine, []),
      between(every('7m', utc), { start: '2027-01-01' }),
      between(between(nine, { end: '2029-01-01' }), { start: '2027-01-01', end: '2028-01-01' }),
    ].map((schedule) => [String(schedule), schedule]),
  )('reads back, whatever the options say: %s', (text, schedule) => {
    const options = schedule.timeZone ? hostile : {};
    expect(parseSchedule(text, options).toJSON()).toEqual(schedule.toJSON());
  });

  it('reads back with typographic quotes, and in capitals', () => {
    const schedule = parseSchedule('CRON \u201c0 9 * * 1\u201d IN UTC, GAP SKIP');
    expect(schedule.toJSON()).toEqual(cron('0 9 * * 1', { ...utc, gap: 'skip' }).toJSON());
  });

  it.each(
    [
      union(nine, every('5m', utc)),
      jittered(nine, '5m'),
      exceptDays(nine, () => false),
      at(...Array.from({ length: 11 }, (_, i) => i)),
    ].map(String),
  )('is refused where it is not the whole schedule: %s', (text) => {
    expectRefusal(() => parseSchedule(text), /pass the JSON/);
  });
});

describe('another notation', () => {
  function errorOf(text, read = parseSchedule) {
    try {
      return String(read(text));
    } catch (error) {
      return error.message.slice(`schedule ${JSON.stringify(text)}: `.length);
    }
  }

  // 1 January 2027 is a Friday.
  it.each([
    ['FREQ=DAILY;BYHOUR=9', 'RRULE', '01-01T09:00 01-02T09:00'],
    ['RRULE:FREQ=WEEKLY;INTERVAL=1;BYDAY=MO,SA;BYHOUR=9;BYMINUTE=5', 'RRULE', '01-02T09:05 01-04T09:05'],
    ['R/PT15M', 'ISO 8601', '01-01T00:15 01-01T00:30'],
    ['R5/2027-02-01T09:00:00Z/P1D', 'ISO 8601.*take', '02-01T09:00 02-02T09:00'],
    ['2027-02-01T09:00', 'instant', '02-01T09:00'],
    ['1 Feb 2027', 'instant', '02-01T00:00'],
    ['at February 1, 2027 9:00 pm Asia/Tokyo', 'instant', '02-01T12:00'],
    ['on 1.2.2027 at 9:00', 'instant', '02-01T09:00'],
    ['00:05:00', 'TimeSpan', '01-01T00:05 01-01T00:10'],
    ['*-*-* 03:30', 'systemd', '01-01T03:30 01-02T03:30'],
    ['*-*-01', 'systemd', '02-01T00:00 03-01T00:00'],
    ['*:0/15', 'systemd', '01-01T00:15 01-01T00:30'],
    ['2027-03-* 04:00:30', 'systemd', '03-01T04:00:30 03-02T04:00:30'],
    ['Mon..Fri 09:00 Europe/Berlin', 'systemd', '01-01T08:00 01-04T08:00'],
    ['OnCalendar=Mon *-*-1..7 18:00', 'systemd', '01-04T18:00 02-01T18:00'],
    ['OnCalendar=weekly', 'systemd', '01-04T00:00 01-11T00:00'],
    ['OnCalendar=minutely', 'systemd', '01-01T00:01 01-01T00:02'],
    ['OnCalendar=quarterly', 'systemd', '04-01T00:00 07-01T00:00'],
    ['OnCalendar=semiannually', 'systemd', '07-01T00:00'],
    ["cron('0 9 * * 1-5')", "code.*dialect 'jenkins'", '01-01T09:00 01-04T09:00'],
    ['cron( \u201c0 9 * * 1-5\u201d )', "code.*dialect 'jenkins'", '01-01T09:00 01-04T09:00'],
    ['interval: 15m', 'configuration', '01-01T00:15'],
    ['schedule: "0 9 * * *"', 'configuration', '01-01T09:00'],
    ["- cron: '30 5 * * 1'", 'configuration', '01-04T05:30'],
    ['@Scheduled(cron = "0 0 9 * * *")', "code.*dialect 'spring'", '01-01T09:00'],
    ["@Cron('45 * * * * *')", 'code', '01-01T00:00:45'],
  ])('is named, and the advice for %s means the same', (text, name, expected) => {
    const message = errorOf(text);
    expect(message).toMatch(new RegExp(name));
    const [, advice] = /; write "([^"]+)"/.exec(message);
    expectNext(parseSchedule(advice, utc), '2027-01-01', expected.replace(/\S+/g, '2027-$&'));
  });

  it.each([
    ['R/2027-03-01T00:00Z/P1M', '2027-03-01T00:00 2027-04-01T00:00 2027-05-01T00:00'],
    ['R/2027-03-01T00:00+09:00/P1M', '2027-02-28T15:00 2027-03-31T15:00'],
    ['R/2027-03-13T12:00-05:00/P1D', '2027-03-13T17:00 2027-03-14T17:00'],
  ])('keeps the offset of %s in any zone', (text, expected) => {
    const [, advice] = /; write "([^"]+)"/.exec(errorOf(text));
    expectNext(parseSchedule(advice, { timeZone: 'America/New_York' }), '2027-01-01', expected);
  });

  it("does not lead crontab's weekdays to AWS's numbers", () => {
    expect(errorOf("cron('H 9 * * 1-5')")).toMatch(/write "H 9 \* \* 1-5", with the dialect 'jenkins'.*hashKey/);
    for (const text of ['cron(0 9 * * 1-5)', 'cron(0 9 * * 1-5 *)'])
      expectRefusal(() => parseSchedule(text), /1-7 from Sunday, so pass crontab text without cron\(\)/);
  });

  it('gives no advice for cron text that is refused in turn', () => {
    expectRefusal(() => parseSchedule('5 0 * * * EST'), /after CRON_TZ=.*such as America\/New_York$/);
    expectRefusal(() => parseSchedule('5 0 * * * Europe/Berlim'), /after CRON_TZ=.*is unknown/);
    const [, advice] = /write the fields as "([^"]+)"/.exec(errorOf('0 9 * * 1 2027'));
    expectNext(parseSchedule(advice, utc), '2026-01-01', '2027-01-04T09:00');
  });

  it.each([
    ['0 9 ? * 2 2027', [wallClockTick, cron, parseSchedule], '2027-01-04T00:00'],
    ['0 9 ? * 2 *', [wallClockTick, cron, parseSchedule], '2027-01-04T00:00'],
    ['0 9 * * 1 2027', [cron, parseSchedule], '2027-01-04T00:00'],
    ['1d', [cron], '2027-01-01T15:00'],
  ])('keeps a zone prefix when it rewrites %s', (fields, readers, expected) => {
    for (const read of readers) {
      const prefix = 'CRON_TZ=Asia/Tokyo ';
      const [, advice] = /the (?:fields|period) as "([^"]+)"/.exec(errorOf(prefix + fields, read));
      expectNext(parseSchedule(prefix + advice, utc), '2027-01-01T01:00', expected);
    }
  });

  it.each(['FREQ=DAILY;BYHOUR=9', 'R/PT15M', '*-*-* 03:30', '*:0/15', '2027-03-* 04:00', '00:05:00', '19:00'])(
    'is sent to parseSchedule by what reads less: %s',
    (text) => {
      for (const read of [wallClockTick, cron]) expectRefusal(() => read(text), /use parseSchedule$/);
      expect(errorOf(text)).not.toContain('use parseSchedule');
    },
  );

  it.each([
    ['at 03/04/2027', /ambiguous/],
    ['FREQ=MONTHLY;BYDAY=-1FR', /RRULE.*rrule-temporal/],
    ['FREQ=DAILY', /RRULE/],
    ['FREQ=DAILY;INTERVAL=2;BYHOUR=9', /RRULE/],
    ['FREQ=WEEKLY;BYHOUR=9', /RRULE/],
    ['FREQ=DAILY;BYHOUR=9;BYSECOND=30', /RRULE/],
    ['FREQ=WEEKLY;BYDAY=1MO;BYHOUR=9', /RRULE/],
    ['DTSTART:20270101T090000Z\nRRULE:FREQ=DAILY;BYHOUR=9', /RRULE/],
    ['R/2027-01-01T09:00Z/2027-01-02T09:00Z', /ISO 8601/],
    ['*-02~03', /systemd/],
    ['OnBootSec=15min', /systemd.*fires once, so use sleep/],
    ['OnUnitActiveSec=15min', /systemd.*use intervalTick/],
    ['OnUnitInactiveSec=15min', /systemd.*use fixedDelay/],
    ['RandomizedDelaySec=15min', /configuration/],
    ['timeout: 15m', /configuration/],
    ['@Scheduled(initialDelay = "PT5M")', /code/],
    ['MAILTO=root', /configuration/],
  ])('gets no translation that could be wrong: %s', (text, name) => {
    expectRefusal(() => parseSchedule(text), name);
    expect(errorOf(text)).not.toContain('write "');
  });
});
