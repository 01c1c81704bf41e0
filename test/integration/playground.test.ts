import { execFile } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { extname, join } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { root } from '../support/runNode.js';
import { launchChromium, serve } from './support/browser.js';

const playground = join(root, 'docs/examples/playground');
const npm = (...args) => promisify(execFile)('npm', args, { cwd: playground });

function serveBuild() {
  const folder = join(playground, 'dist/playground/browser');
  const types = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css' };
  const files = new Map(
    readdirSync(folder).map((name) => [`/${name}`, [types[extname(name)], readFileSync(join(folder, name))]]),
  );
  return serve((path) => files.get(path === '/' ? '/index.html' : path));
}

let browser, site, page, complaints;

beforeAll(async () => {
  browser = await launchChromium();
  await npm('ci', '--include=dev', '--no-audit', '--no-fund');
  await npm('run', 'build');
  site = await serveBuild();
});
afterAll(() => (site?.close(), browser?.close()));

beforeEach(async () => {
  complaints = [];
  page = await browser.newPage({ timezoneId: 'Europe/Berlin' });
  page.on('console', (message) => ['error', 'warning'].includes(message.type()) && complaints.push(message.text()));
  page.on('pageerror', (error) => complaints.push(error.message));
  await page.goto(site.url);
  await field('Schedule').waitFor();
});
afterEach(async () => {
  await page.close();
  expect(complaints).toEqual([]);
});

const eventually = (read) => expect.poll(read, { timeout: 45_000 });
const field = (label) => page.getByLabel(label, { exact: true });
const items = (name) => page.getByRole('list', { name, exact: true }).getByRole('listitem');
const words = async (locator) => (await locator.allTextContents()).map((text) => text.replace(/\s+/g, ' ').trim());
const runs = () => words(items('Runs'));
const times = () => words(items('Next occurrences').locator('time'));
const errorOf = async (label) => page.locator(`#${await field(label).getAttribute('aria-describedby')}`).textContent();

/** The schedule comes last, so that nothing runs with only some of the settings. */
async function start({ schedule = '1s', policy = 'timeoutExhaust', work, timeout = '' }) {
  await field('Schedule').fill('');
  await page.getByText('Stopped until').waitFor();
  await page.getByRole('radio', { name: policy }).check();
  await page.getByRole('checkbox', { name: 'Unreliable' }).uncheck();
  await field('Work length').fill(work);
  await field('Timeout').fill(timeout);
  await field('Schedule').fill(schedule);
}

/** Ticks by the button, on a schedule that stays quiet, so that no outcome depends on the machine's speed. */
async function tickByHand(count, settings) {
  await start({ schedule: '0 0 0 1 1 * 2999', ...settings });
  for (let i = 0; i < count; i++) await page.getByRole('button', { name: 'Tick now' }).click();
}

describe('the preview', () => {
  it('shows the occurrences, or the error, at each key', async () => {
    await field('Schedule').clear();
    await field('Schedule').pressSequentially('0 2 * * *');
    await eventually(times).toEqual(Array(5).fill(expect.stringMatching(/ 0[23]:00:00 GMT\+[12]$/)));

    await field('Schedule').press('Home');
    await field('Schedule').press('6');
    await eventually(() => errorOf('Schedule')).toBe('cron "60 2 * * *": minute 60 is outside 0-59');
    expect(await field('Schedule').getAttribute('aria-invalid')).toBe('true');
    expect(await times()).toEqual([]);

    await field('Schedule').press('Backspace');
    await eventually(times).toHaveLength(5);
    expect(await errorOf('Schedule')).toBe('');
  });

  it('reads the schedule in the chosen zone', async () => {
    const instant = () => items('Next occurrences').locator('time').first().getAttribute('datetime');
    await field('Schedule').fill('0 0 9 1 1 * 2999');
    await eventually(instant).toBe('2999-01-01T08:00:00.000Z');

    await field('Time zone').selectOption('Asia/Tokyo');
    await eventually(instant).toBe('2999-01-01T00:00:00.000Z');
    expect(await times()).toEqual([expect.stringMatching(/01 Jan 2999.* 09:00:00 GMT\+9$/)]);
  });

  it('says when a schedule never occurs', async () => {
    await field('Schedule').fill('0 0 30 2 *');
    await page.getByText('never occurs again').waitFor();
    expect(await times()).toEqual([]);
  });

  it.each(['Schedule', 'Work length', 'Timeout'])('shows markup typed into %s as text', async (label) => {
    const markup = '<img src=x onerror=console.error(1)>';
    await field(label).fill(markup);
    await eventually(() => errorOf(label)).toContain(markup);
    expect(await page.locator('img').count()).toBe(0);
  });
});

describe('the explanation', () => {
  const sentence = () => words(page.getByRole('status', { name: 'Meaning' }).getByRole('paragraph'));
  const warnings = () => words(items('Warnings'));

  it('gives the sentence and the warnings at each key, and none beside an error', async () => {
    await field('Schedule').clear();
    await eventually(sentence).toEqual([]);
    await field('Schedule').pressSequentially('0 9 13 * 5');
    await eventually(sentence).toEqual([expect.stringMatching(/09:00.*13.*Friday.*Europe\/Berlin/)]);
    expect(await warnings()).toEqual([expect.stringContaining('either the day of the month or the weekday')]);

    await field('Schedule').press('Backspace');
    await field('Schedule').press('*');
    await eventually(warnings).toEqual([]);
    expect(await sentence()).toEqual([expect.not.stringContaining('Friday')]);
  });

  it('reads English, and warns of a clock change in the chosen zone', async () => {
    await field('Schedule').fill('every day at 2:30am');
    await eventually(warnings).toContainEqual(expect.stringContaining('the clocks in Europe/Berlin skip 02:30'));
    await field('Time zone').selectOption('Asia/Tokyo');
    await eventually(sentence).toEqual([expect.stringMatching(/02:30.*Asia\/Tokyo/)]);
    expect(await warnings()).toEqual([]);
  });

  it('reads cron text in the chosen dialect', async () => {
    await field('Schedule').fill('0 0 9 ? * 2');
    await eventually(times).toEqual(Array(5).fill(expect.stringMatching(/^Tue/)));
    expect(await warnings()).toEqual([expect.stringContaining('suggests Quartz')]);

    await field('Cron dialect').selectOption('quartz');
    await eventually(times).toEqual(Array(5).fill(expect.stringMatching(/^Mon/)));
    expect([await sentence(), await warnings()]).toEqual([[expect.stringContaining('Monday')], []]);

    await field('Cron dialect').selectOption('jenkins');
    await field('Schedule').fill('H 9 * * *');
    await eventually(warnings).toEqual([expect.stringContaining('These times are an example')]);
  });

  it('has examples that it can read', async () => {
    const examples = await page.getByRole('group', { name: 'Examples' }).getByRole('button').all();
    const sentences = new Set();
    for (const example of examples) {
      await field('Schedule').clear();
      await eventually(sentence).toEqual([]);
      await example.click();
      await eventually(sentence).toHaveLength(1);
      sentences.add(...(await sentence()));
    }
    expect(sentences.size).toBe(4);
  });
});

// The page's own clock is fake here, and moves only when a test says so. An answer takes 0.5 s, and the period is 2 s.
describe('the polling panel', () => {
  beforeEach(async () => {
    await page.emulateMedia({ reducedMotion: 'reduce' });
    await page.clock.install({ time: '2027-01-01T11:00Z' });
    await page.clock.pauseAt('2027-01-01T12:00Z');
    await page.reload();
    await page.getByRole('heading', { name: 'Polling' }).waitFor();
  });

  const toggle = (name) => page.getByRole('checkbox', { name }).dispatchEvent('click');
  const refresh = () => page.getByRole('button', { name: 'Refresh now' }).dispatchEvent('click');
  async function after(seconds) {
    await page.clock.runFor(seconds * 1000);
    return [await words(items('Requests')), await words(items('Waits'))];
  }

  it('waits a period after each answer, however slow', async () => {
    expect(await after(1)).toEqual([['1 ok'], ['1 period 2s']]);
    await toggle('Slow');
    expect(await after(4)).toEqual([['1 ok', '2 running'], ['1 period 2s']]);
    expect(await after(2)).toEqual([
      ['1 ok', '2 ok'],
      ['1 period 2s', '2 period 2s'],
    ]);
  });

  it('backs off while the API fails, and keeps the value', async () => {
    await after(1);
    await toggle('Failing');
    expect(await after(16)).toEqual([
      ['1 ok', '2 failed 500', '3 failed 500', '4 failed 500'],
      ['1 period 2s', '2 backoff 4s', '3 backoff 8s', '4 backoff 8s'],
    ]);
    expect(await words(items('State'))).toEqual(['value 13:00:00', 'failures 3']);
    await toggle('Failing');
    await after(8);
    expect(await words(items('State'))).toEqual(['value 13:00:24', 'failures 0']);
  });

  it('makes no request in a ban, even for a refresh', async () => {
    await toggle('Rate-limited');
    await after(1);
    await refresh();
    expect(await after(9)).toEqual([['1 failed 429'], ['1 ban 10s']]);
    expect((await after(0.75))[0]).toEqual(['1 failed 429', '2 running']);
  });

  it('pauses while offline, and asks at once when it is back', async () => {
    await after(1);
    await toggle('Offline');
    expect(await after(15)).toEqual([['1 ok'], ['1 period 2s, paused']]);
    await toggle('Offline');
    expect((await after(0.25))[0]).toEqual(['1 ok', '2 running']);
  });

  it('cancels the request in flight for a refresh', async () => {
    await refresh();
    expect(await after(1)).toEqual([['1 cancelled', '2 ok'], ['2 period 2s']]);
  });
});

describe('the timeline', () => {
  it('shows several statuses with nothing touched', async () => {
    for (const status of ['running', 'ok', 'skipped', 'timeout', 'failed']) {
      await eventually(runs).toContainEqual(expect.stringContaining(status));
    }
    expect(await items('Ticks').count()).toBeGreaterThan(1);
  });

  it.each([
    ['timeoutSwitch', 3, ['1 superseded', '2 superseded', '3 running']],
    ['timeoutExhaust', 3, ['1 running', '2 skipped', '3 skipped']],
    ['timeoutConcat', 5, ['1 running', '2 skipped']],
    ['timeoutMerge', 3, ['1 running', '2 running', '3 running']],
  ])('labels what %s does with %i ticks and endless work', async (policy, count, expected) => {
    await tickByHand(count, { policy, work: '1h' });
    await eventually(() => items('Ticks').count()).toBe(count);
    await eventually(runs).toEqual(expected);
  });

  it('runs queued ticks in turn', async () => {
    await tickByHand(3, { policy: 'timeoutConcat', work: '1s' });
    await eventually(runs).toEqual(['1 ok', '2 ok', '3 ok']);
    expect(await words(items('Totals'))).toContain('ok 3');
  });

  it('gives overlapping runs a lane each', async () => {
    await start({ policy: 'timeoutMerge', work: '1h' });
    await eventually(runs).toContain('4 running');
    const running = items('Runs').filter({ hasText: 'running' });
    const tops = await running.evaluateAll((bars) => bars.map((bar) => bar.offsetTop));
    expect(new Set(tops).size).toBe(4);
  });

  it('ends work at the timeout', async () => {
    await tickByHand(1, { work: '1h', timeout: '300ms' });
    await eventually(runs).toEqual(['1 timeout']);
  });

  it('stops on a timeout that is too short, and starts again when it is fixed', async () => {
    await start({ work: '10ms', timeout: '0.5ms' });
    await eventually(() => errorOf('Timeout')).toContain('1ms or more');
    await field('Timeout').fill('1h');
    await eventually(runs).toContain('1 ok');
  });

  it('keeps only so much of a flood of ticks', async () => {
    await start({ schedule: '5ms', work: '1h' });
    await eventually(async () => Number((await words(items('Ticks'))).at(-1))).toBeGreaterThan(250);
    expect(await items('Ticks').count()).toBeLessThanOrEqual(100);
    expect(await items('Runs').count()).toBeLessThanOrEqual(100);
  });
});

it('works by keyboard alone, and shows where the focus is', async () => {
  const { keyboard } = page;
  async function tabTo(control) {
    await keyboard.press('Tab');
    const focus = await control.evaluate((it) => [it === document.activeElement, getComputedStyle(it).outlineStyle]);
    expect(focus).toEqual([true, 'solid']);
  }

  // Tabbing into a text box selects its text, so typing replaces it.
  await tabTo(field('Schedule'));
  await keyboard.type('0 0 9 1 1 * 2999');
  await tabTo(field('Time zone'));
  await keyboard.press('ArrowDown');
  await eventually(times).toEqual([expect.stringMatching(/ 09:00:00 GMT(\+0)?$/)]);
  await tabTo(field('Cron dialect'));
  for (const example of await page.getByRole('group', { name: 'Examples' }).getByRole('button').all()) {
    await tabTo(example);
  }
  await tabTo(page.getByRole('radio', { name: 'timeoutExhaust' }));
  await keyboard.press('ArrowUp');
  await tabTo(field('Work length'));
  await keyboard.type('1h');
  await tabTo(field('Timeout'));
  await keyboard.press('Backspace');
  await tabTo(page.getByRole('checkbox', { name: 'Unreliable' }));
  await keyboard.press('Space');
  await page.getByText('Waiting for a tick').waitFor();
  await tabTo(page.getByRole('button', { name: 'Tick now' }));
  await keyboard.press('Enter');
  await eventually(runs).toEqual(['1 running']);
  await keyboard.press('Space');
  await eventually(runs).toEqual(['1 superseded', '2 running']);
  await tabTo(page.getByRole('button', { name: 'Refresh now' }));
  for (const name of ['Slow', 'Failing', 'Rate-limited', 'Offline']) await tabTo(page.getByRole('checkbox', { name }));
});

it('fits a phone', async () => {
  await page.setViewportSize({ width: 320, height: 640 });
  await field('Work length').fill('x'.repeat(200));
  await eventually(() => errorOf('Work length')).not.toBe('');
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(320);
});
