import { formatDuration, jitter, parseDuration, skipMissed, timeoutSwitch, wallClockTick, cron } from 'rxtick';
import { expect, it } from 'vitest';
import { DAY, expectRefusal, HOUR, MINUTE } from '../support/schedules.js';

it.each([
  [
    90 * MINUTE,
    [
      '1h30m',
      '1H30M',
      '1.5 hours',
      '90 MIN',
      'PT1H30M',
      'pt1,5h',
      '1 hour and 30 minutes',
      '1 hr, 30 mins',
      '\ufeff1h\u00a030m\n',
      { hours: 1, minutes: 30 },
    ],
  ],
  [8 * DAY + HOUR, ['1w1d1h', 'P1W1DT1H', { weeks: 1, days: 1, hours: 1, seconds: undefined }]],
  [1100, ['1.1s', '1s100ms', '1100000µs', 1100]],
  [-5000, ['-5s', '−5 sec', '-PT5S']],
  [0, ['0', '0s', {}]],
])('%i ms is %j', (ms, inputs) => expect(inputs.map((input) => parseDuration(input))).toEqual(inputs.map(() => ms)));

it.each([
  ['5', /no unit; write "5s"/],
  ['5M', /minutes or months/],
  ['1,500ms', /comma/],
  ['1 month', /no fixed length/],
  ['P1M', /no fixed length/],
  ['5 fortnights', /unit "fortnights"/],
  ['1h30', /not a duration/],
  ['PT', /not a duration/],
  [{ minuets: 5 }, /unit "minuets"/],
  [{ minutes: '5' }, /finite number/],
  [Infinity, /finite/],
  [new Date(0), /must be milliseconds/],
  [null, /must be milliseconds/],
])('refuses %j', (input, message) => expectRefusal(() => parseDuration(input), message));

it.each([
  [0, '0s'],
  [90 * MINUTE, '1h30m'],
  [-(DAY + 1500), '-1d1s500ms'],
  [0.000001, '0.000001ms'],
])('formats %d as %s', (ms, text) => expect(formatDuration(ms)).toBe(text));

it.each([
  [() => wallClockTick('5'), /no unit/],
  [() => wallClockTick('0 0 30 2 *'), /can never match/],
  [() => wallClockTick('0 9 * *'), /needs 5 fields/],
  [() => wallClockTick(`${'1h,'.repeat(300)} *`), /needs 5 fields/],
  [() => wallClockTick(`${'1hand '.repeat(160)}*`), /leave out the command/],
  [() => wallClockTick(JSON.stringify(cron('@daily'))), /parseSchedule/],
  [() => wallClockTick(cron('@daily').toJSON()), /parseSchedule/],
  [() => wallClockTick('1s', { maxCatchUp: 5n }), /whole number/],
  [() => wallClockTick('*s'), /unitCron/],
  [() => wallClockTick('0s 15m'), /unitCron/],
  [() => wallClockTick('0s 0,15,30,45m'), /unitCron/],
  [() => wallClockTick('0s 0m 0h 1d jan wed'), /unitCron/],
  [() => wallClockTick('@daily', { offset: '1h' }), /offset moves a period/],
  [() => wallClockTick(cron('@daily', { timeZone: 'UTC' }), { timeZone: 'Asia/Tokyo' }), /finished Schedule/],
  [() => wallClockTick('1s', { maxCatchUp: 0 }), /1 or more/],
  [() => wallClockTick('1s', { since: 'yesterday' }), /ISO 8601/],
  [() => wallClockTick('1s', { scheduler: {} }), /scheduler/],
  [() => skipMissed({ grace: -1 }), /negative/],
  [() => jitter('10'), /no unit/],
  [() => timeoutSwitch('2m'), /^work/],
  [() => timeoutSwitch(() => 1, '1 month'), /^timeout.*no fixed length/],
  [() => timeoutSwitch(() => 1, 0), /positive/],
  [() => timeoutSwitch(() => 1, { timout: 5 }), /"timout": is unknown/],
  [() => timeoutSwitch(() => 1, { retry: -1 }), /whole number/],
])('refuses at the call: %s', expectRefusal);
