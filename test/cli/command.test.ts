import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { command } from '../../src/cli/command.js';
import { startNode } from '../support/runNode.js';
import { ms } from '../support/schedules.js';

const NOW = ms('2027-01-01T12:00');
const run = (...args) => command(args, NOW);
const asJson = (...args) => JSON.parse(run(...args, '--json').stdout);

describe('the built command', () => {
  const { bin } = JSON.parse(readFileSync('package.json', 'utf8'));
  const start = (...args) => startNode([bin.rxtick, ...args], { env: { TZ: 'Asia/Tokyo' } });

  it.concurrent("prints the sentence and the next five occurrences, in the machine's zone", async () => {
    expect(await start('every weekday at 9am', '--after', '2027-01-01').done).toMatchObject({
      code: 0,
      stderr: '',
      stdout: `At 09:00 on Monday through Friday in Asia/Tokyo
  2027-01-01T09:00:00+09:00  Friday
  2027-01-04T09:00:00+09:00  Monday
  2027-01-05T09:00:00+09:00  Tuesday
  2027-01-06T09:00:00+09:00  Wednesday
  2027-01-07T09:00:00+09:00  Thursday
`,
    });
  });

  it.concurrent('starts from now', async () => {
    const before = Date.now();
    const { occurrences } = JSON.parse((await start('1ms', '--json').done).stdout);
    expect(Date.parse(occurrences[0])).toBeGreaterThan(before);
    expect(Date.parse(occurrences[0])).toBeLessThanOrEqual(Date.now() + 1);
  });

  it.concurrent('answers bad input with one line and exit code 2', async () => {
    expect(await start('0 25 * * *').done).toMatchObject({
      code: 2,
      stdout: '',
      stderr: 'rxtick: cron "0 25 * * *": hour 25 is outside 0-23\n',
    });
  });

  it.concurrent('ends quietly when its reader stops listening', async () => {
    const { child, done } = start('1s', '--count', '20000');
    child.stdout.once('data', () => child.stdout.destroy());
    expect(await done).toMatchObject({ code: 0, stderr: '' });
  });
});

it('prints JSON', () => {
  expect(asJson('0 0 9 ? * 2-6', '--dialect', 'Quartz', '--tz', '-05:00', '--count=2')).toEqual({
    description: 'At 09:00 on Monday through Friday in -05:00',
    occurrences: ['2027-01-01T14:00:00.000Z', '2027-01-04T14:00:00.000Z'],
    warnings: [],
  });
});

it('prints the warnings last', () => {
  const { stdout } = run('*/45 * * * *', '--tz', 'UTC', '--count', '1');
  expect(stdout).toMatch(/^At minutes 0 and 45.*\n {2}2027-01-01T12:45:00Z {2}Friday\nWarning: The step .*\n$/);
});

it('reads --after in the zone of the schedule, and warns from there on', () => {
  const args = ['at 2:30 in Europe/Berlin', '--tz', 'UTC', '--after', '2030-01-01 02:00', '--count', '1'];
  expect(asJson(...args)).toMatchObject({
    occurrences: ['2030-01-01T01:30:00.000Z'],
    warnings: [expect.stringContaining('31 March 2030')],
  });
});

it('reads AWS text in UTC, and stored JSON', () => {
  expect(asJson('cron(30 0 ? * 7 *)').description).toBe('At 00:30 on Saturday in UTC');
  const stored = '{"version":1,"kind":"daily","times":["09:00"],"timeZone":"Asia/Tokyo"}';
  expect(asJson(stored).description).toBe('At 09:00 every day in Asia/Tokyo');
});

it('shows an example for H, and says so', () => {
  expect(asJson('H 4 * * *', '--dialect', 'jenkins', '--tz', 'UTC').warnings).toEqual([
    expect.stringContaining('example'),
  ]);
});

it('says when a schedule ends', () => {
  expect(run('0 0 30 2 *').stdout).toMatch(/^Never.*\n {2}It does not occur after 2027-01-01T12:00:00Z\.\n$/);
  expect(run('at 2028-01-01', '--tz', 'UTC').stdout).toMatch(/Saturday\n {2}It does not occur again\.\n$/);
});

it('prints an instant in UTC if ISO 8601 cannot write its offset', () => {
  const { stdout } = run('daily', '--tz', 'Africa/Monrovia', '--after', '1971-01-01T12:00', '--count', '1');
  expect(stdout).toContain('1971-01-02T00:44:30Z');
});

it.each(['--help', '-h'])('prints its usage for %s', (flag) => {
  expect(run(flag)).toMatchObject({ exitCode: 0, stdout: expect.stringMatching(/^Usage: rxtick/) });
});

it.each([
  [[], /schedule is missing/],
  [['every', '5', 'minutes'], /double quotes/],
  [['at five'], /write "at 5am" or "at 5pm"/],
  [['5m', '--zone', 'UTC'], /"--zone": is unknown/],
  [['5m', '--constructor'], /is unknown/],
  [['5m', '--tz'], /needs a value/],
  [['5m', '--tz', '--json'], /needs a value/],
  [['5m', '--json=no'], /takes no value/],
  [['every 5m in UTC', '--tz', 'Mars/Base'], /Mars\/Base/],
  [['5m', '--dialect', 'unix'], /quartz, spring/],
  [['5m', '--after', 'soon'], /--after "soon"/],
  [['5m', '--count', '-1'], /--count/],
  [['5m', '--count', '1.5'], /--count/],
  [['5m', '--count', '100001'], /100000 at most/],
  [['{"version":1,\n"kind"'], /JSON/],
])('refuses %j in one line', (args, message) => {
  const { stdout, stderr, exitCode } = run(...args);
  expect({ stdout, exitCode, lines: stderr.split('\n').length - 1 }).toEqual({ stdout: '', exitCode: 2, lines: 1 });
  expect(stderr).toMatch(message);
});

it("prints users' text without control characters", () => {
  const noise = '\u001b[2J\u009b31m\u007f\u202e\u2028\u{e0041}';
  const schedule = { version: 1, kind: 'every', period: '1h', timeZone: 'UTC' };
  const stored = JSON.stringify({ version: 1, kind: 'jittered', schedule, amount: '1m', seed: noise });
  const outcomes = [
    run(`0 9 * * ${noise}`),
    run(`every ${noise}`),
    run('5m', `--${noise}`),
    run(stored),
    run(stored, '--json'),
  ];
  for (const { stdout, stderr } of outcomes) expect(stdout + stderr).toMatch(/^[ -~\n]+$/);
  expect(asJson(stored).description).toContain('\u009b31m\u007f\u202e\u2028\u{e0041}');
});
