import { readFileSync } from 'node:fs';
import { daily, exceptDays, jittered, parseSchedule, union } from 'rxtick';
import { expect, it } from 'vitest';
import { expectNext, expectRefusal, utc } from '../support/schedules.js';

// Users have stored JSON like this. Add to the fixtures; never change their `json` or `next`.
const fixtures = ['schedules-v1', 'schedules-v1-dialects'].flatMap((name) =>
  JSON.parse(readFileSync(`test/fixtures/${name}.json`, 'utf8')),
);

it.each(fixtures)('opens format 1: $text', ({ text, json, after, next }) => {
  const schedule = parseSchedule(JSON.stringify(json), { timeZone: 'America/Lima', gap: 'skip' });
  expectNext(schedule, after, next);
  expect(schedule.toJSON()).toEqual(json);
  expect(String(schedule)).toBe(text);
});

it.each([
  ['15 minutes', 'every 15m'],
  ['1 h 30 m', 'every 1h30m'],
  ['30s 500ms', 'every 30s500ms'],
  ['1 day 2 hours 3 minutes', 'every 26h3m'],
  [{ weeks: 2 }, 'every 2w'],
  [500, 'every 500ms'],
  ['0 0 1 1 0', 'cron "0 0 1 1 0"'],
  ['0 0 1 jan mon', 'cron "0 0 1 jan mon"'],
  ['@every 1h30m', 'every 1h30m'],
  ['\ufeff{ "version": 1, "kind": "daily", "times": "9:00" }\r\n', 'daily at 09:00'],
])('parses %j', (input, text) => expect(String(parseSchedule(input, utc))).toBe(`${text} in UTC`));

const plain = '{"version":1,"kind":"cron","expression":"0 9 * * 1#2","hashKey":"a // b /* c */ ,}"}';

it.each([
  ['a comment before it', `// When to run\n/* see\nabove */\n# here\n${plain}`],
  ['comments in it', plain.replace(',', ', // the format\n /* "kind": "at", */')],
  ['a last comma', plain.replace(/}$/, ',\n}')],
  ['a capital in its kind', plain.replace('cron', 'Cron')],
  ['no-break spaces', plain.replace(',', ',\u00a0')],
  ['a garbled byte-order mark', `ï»¿${plain}`],
  ['the quotes of an env file', `'${plain}'`],
  ['a second encoding', JSON.stringify(plain)],
])('opens JSON with %s', (_, text) => expect(parseSchedule(text).toJSON()).toMatchObject(JSON.parse(plain)));

it.each([
  ['UTF-16', Buffer.from(`\ufeff${plain}`, 'utf16le').toString(), /read the file as UTF-16/],
  ['big-endian UTF-16', Buffer.from(`\ufeff${plain}`, 'utf16le').swap16().toString(), /read the file as UTF-16/],
  ['bytes', Buffer.from(plain), /encoding "utf8"/],
  ['typographic quotes', '{ “version”: 1 }', /typographic quotes/],
  ['bare names', "{ version: 1, kind: 'cron' }", /needs double quotes/],
  ['a capital in a name', { Version: 1, Kind: 'cron' }, /"Version": names of fields begin with a small letter/],
])('names the cause when JSON has %s', (_, input, message) => expectRefusal(() => parseSchedule(input), message));

it("stores the host's zone and a random seed", () => {
  const { schedule, seed } = jittered(daily('9:00'), '1h').toJSON();
  expect(schedule.timeZone).toBe(daily('9:00').timeZone);
  expect(seed).toBeTypeOf('number');
});

it.each([
  [{ kind: 'cron', expression: '0 0 12 ? * 2' }, '2027-01-04T12:00+09:00'],
  [{ kind: 'cron', expression: '0 H(12-12) * * *' }, '2027-01-01T12:00+09:00'],
  [
    { kind: 'exceptDays', days: ['2027-01-02'], schedule: { version: 1, kind: 'at', instants: ['2027-01-01T20:00Z'] } },
    'end',
  ],
  [
    { kind: 'between', end: '2027-01-02', schedule: { version: 1, kind: 'at', instants: ['2027-01-01T20:00Z'] } },
    'end',
  ],
])('fills in %j from the options', (json, next) =>
  expectNext(
    parseSchedule({ version: 1, ...json }, { timeZone: 'Asia/Tokyo', weekdays: 'quartz', hashKey: 'a' }),
    '2027-01-01',
    next,
  ),
);

const nested = (depth) => '{"version":1,"kind":"between","schedule":'.repeat(depth) + 'null' + '}'.repeat(depth);
const cyclic = { version: 1, kind: 'between' };
cyclic.schedule = cyclic;
const doubling = Array.from({ length: 50 }).reduce(
  (inner) => ({ version: 1, kind: 'union', schedules: [inner, inner] }),
  fixtures[0].json,
);

it.each([
  [() => JSON.stringify(exceptDays(daily('9:00'), () => false)), /predicate cannot be stored/],
  [() => JSON.stringify(union({ next: () => undefined })), /cannot be stored/],
  [() => parseSchedule('{"version":2,"kind":"cron"}'), /upgrade/],
  [() => parseSchedule('{"kind":"cron"}'), /version undefined: must be 1/],
  [() => parseSchedule('{"version":1,"kind":"constructor"}'), /must be one of/],
  [() => parseSchedule('{"version":1,"kind":"cron","expression":"@daily","timezone":"UTC"}'), /"timezone": is unknown/],
  [() => parseSchedule('{"version":1,'), /^schedule JSON/],
  [() => parseSchedule(nested(100_000)), /64 deep/],
  [() => parseSchedule('['.repeat(100_000) + ']'.repeat(100_000)), /must be an object/],
  [() => parseSchedule(cyclic), /64 deep/],
  [() => parseSchedule(doubling), /10000 at most/],
  [() => parseSchedule(`{${' '.repeat(10_000_000)}}`), /longer than/],
])('refuses %s', expectRefusal);

it('lets no JSON near a prototype', () => {
  const text = '{"version":1,"kind":"every","period":"1h","__proto__":{"polluted":true}}';
  expectRefusal(() => parseSchedule(text), /"__proto__": is unknown/);
  expect({}.polluted).toBeUndefined();
});
