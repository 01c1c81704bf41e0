import { at, cron, daily, every, unitCron, wallClockTick } from 'rxtick';
import { describe, expect, it } from 'vitest';
import { runNode } from '../support/runNode.js';
import { expectNext, expectRefusal, ms } from '../support/schedules.js';

const fixedTimes = {
  cron: (day, [hour, minute], options) => cron(`${minute} ${hour} * * *`, options),
  unitCron: (day, [hour, minute], options) => unitCron(`0s ${minute}m ${hour}h`, options),
  daily: (day, time, options) => daily(time.join(':'), options),
  every: (day, [hour, minute], options) => every('1d', { offset: `${hour}h${minute}m`, ...options }),
  'every from': (day, time, options) => every('1w', { from: `${day}T${time.join(':')}`, ...options }),
  at: (day, time, options) => at(`${day}T${time.join(':')}`, options),
};

/** The occurrences of one local time on one day, told by the UTC instants that bound the search. */
function onDay(make, timeZone, day, time, rules, [from, to]) {
  const schedule = make(day, time.split(':'), { timeZone, ...rules });
  const found = [];
  for (let next = schedule.next(ms(from)); next < ms(to); next = schedule.next(next)) found.push(next);
  return found;
}

describe.each(Object.entries(fixedTimes))('a fixed time in %s', (_, make) => {
  it.each([
    ['Europe/Berlin', '2027-03-28', '02:30', '2027-03-28T03:00+02:00', '2027-03-28T03:30+02:00'],
    ['Australia/Lord_Howe', '2027-10-03', '02:10', '2027-10-03T02:30+11:00', '2027-10-03T02:40+11:00'],
    ['America/Sao_Paulo', '2017-10-15', '00:15', '2017-10-15T01:00-02:00', '2017-10-15T01:15-02:00'],
    ['Pacific/Apia', '2011-12-30', '09:00', '2011-12-31T00:00+14:00', '2011-12-31T09:00+14:00'],
  ])('is skipped in %s on %s at %s', (zone, day, time, end, shifted) => {
    const window = [new Date(ms(end) - 3_600_000).toISOString(), new Date(ms(end) + 3_600_000).toISOString()];
    expect(onDay(make, zone, day, time, {}, window)).toEqual([ms(end)]);
    expect(onDay(make, zone, day, time, { gap: 'skip' }, window)).toEqual([]);
    window[1] = new Date(ms(shifted) + 3_600_000).toISOString();
    expect(onDay(make, zone, day, time, { gap: 'shift' }, window)).toEqual([ms(shifted)]);
  });

  it.each([
    ['Europe/Berlin', '2027-10-31', '02:30', '+02:00', '+01:00'],
    ['Australia/Lord_Howe', '2027-04-04', '01:40', '+11:00', '+10:30'],
    ['America/Sao_Paulo', '2018-02-17', '23:15', '-02:00', '-03:00'],
  ])('is repeated in %s on %s at %s', (zone, day, time, ...offsets) => {
    const [first, last] = offsets.map((offset) => ms(`${day}T${time}${offset}`));
    const window = [first - 7_200_000, last + 7_200_000].map((time) => new Date(time).toISOString());
    expect(onDay(make, zone, day, time, {}, window)).toEqual([first]);
    expect(onDay(make, zone, day, time, { fold: 'last' }, window)).toEqual([last]);
    expect(onDay(make, zone, day, time, { fold: 'both' }, window)).toEqual([first, last]);
  });
});

it('ends a schedule whose every time is skipped', () => {
  expectNext(cron('30 2 * 3 sunL', { timeZone: 'Europe/Berlin', gap: 'skip' }), '2027-01-01', 'end');
});

it.each([
  ['asia/tokyo', 'Asia/Tokyo', '+09:00'],
  [' Asia/Kolkata\n', 'Asia/Kolkata', '+05:30'],
  ['America/New York', 'America/New_York', '-05:00'],
  ['utc', 'UTC', 'Z'],
  ['+05:30', '+05:30', '+05:30'],
  ['+1100', '+11:00', '+11:00'],
  ['UTC+11', '+11:00', '+11:00'],
  ['gmt−3', '-03:00', '-03:00'],
  ['-00:30', '-00:30', '-00:30'],
  ['Etc/GMT+5', 'Etc/GMT+5', '-05:00'],
])('reads the zone %j as %s', (timeZone, name, offset) => {
  const schedule = at('2027-01-15T12:00', { timeZone });
  expect([schedule.timeZone, schedule.next(0)]).toEqual([name, ms(`2027-01-15T12:00${offset}`)]);
});

it('keeps the sign and seconds of an old offset', () => {
  expectNext(daily('0:00', { timeZone: 'Africa/Monrovia' }), '1971-01-01', '1971-01-01T00:44:30');
});

it.each([
  ['BST', /Europe\/London/],
  ['ist', /Asia\/Kolkata/],
  ['CST', /America\/Chicago/],
  ['EST', /America\/New_York/],
  ['PDT', /America\/Los_Angeles/],
  ['Typo/Zone-12', /is unknown/],
  ['', /is unknown/],
  ['Middle Earth/Bag End', /^timeZone "Middle Earth\/Bag End": is unknown/],
  ['W. Europe Standard Time', /^timeZone "W. Europe Standard Time": is a Windows name; use an IANA name/],
  ['Russia Time Zone 3', /Windows name/],
  ['(UTC+01:00) Amsterdam, Berlin', /Windows name/],
  ['+25:00', /outside/],
  ['-18:01', /outside/],
  [2, /must be text/],
])('refuses the zone %j', (timeZone, message) => expectRefusal(() => wallClockTick('1h', { timeZone }), message));

// A zone is asked about four days at a time. Kwajalein went from +11:00 to -12:00 just 11 hours before four such days end.
it('keeps to one pass of a fold that lasts 23 hours', () => {
  const evenings = (fold) => daily('22:00', { timeZone: 'Pacific/Kwajalein', fold });
  expectNext(evenings('first'), '1969-10-01T05:00', '1969-10-01T22:00-12:00');
  expectNext(evenings('last'), '1969-09-30T05:00', '1969-09-30T22:00-12:00');
});

it('quotes a Windows name in a prefix whole', () =>
  expectRefusal(() => cron('CRON_TZ=W. Europe Standard Time 0 9 * * *'), /"W. Europe Standard Time": is a Windows/));

describe.each([
  ['refuses longOffset', 'if (options?.timeZoneName) throw new RangeError()', 'Europe/Berlin'],
  ['ignores longOffset', 'delete options?.timeZoneName', 'Europe/Berlin'],
  ['has no zone data', 'if (options?.timeZone) throw new RangeError()', '(host)'],
])('on an engine whose Intl %s', (_, fault, name) => {
  it("the host's zone has its summer time", async () => {
    const program = `Intl.DateTimeFormat = class extends Intl.DateTimeFormat {
        constructor(locale, options) { ${fault}; super(locale, options); }
      };
      const { daily, exceptDays, parseSchedule } = require('rxtick');
      const schedule = exceptDays(parseSchedule(JSON.stringify(daily('9:00'))), (day) => !(day.getDate() > 1));
      console.log(schedule.timeZone, schedule.next(${ms('2027-01-01')}), schedule.next(${ms('2027-07-01')}));`;
    expect(await runNode(['-e', program], { env: { TZ: 'Europe/Berlin' } })).toBe(
      `${name} ${ms('2027-01-02T09:00+01:00')} ${ms('2027-07-02T09:00+02:00')}\n`,
    );
  });
});

it('gives the same results on hosts in other zones', async () => {
  const hosts = ['UTC', 'America/Los_Angeles', 'Australia/Lord_Howe'];
  const outputs = await Promise.all(
    hosts.map(async (TZ) => JSON.parse(await runNode(['test/programs/hostZone.js'], { env: { TZ } }))),
  );
  expect(outputs.map(({ host }) => host)).toEqual(hosts);
  expect(outputs[0].results.flat().length).toBeGreaterThan(5000);
  for (const { results } of outputs.slice(1)) expect(results).toEqual(outputs[0].results);
});

it('follows a host whose zone has no name, or changes', async () => {
  const print = 'console.log(require("rxtick").daily("0:00").next(0));';
  expect(await runNode(['-e', `${print} process.env.TZ = "Asia/Tokyo"; ${print}`], { env: { TZ: 'UTC+3' } })).toBe(
    '10800000\n54000000\n',
  );
});
