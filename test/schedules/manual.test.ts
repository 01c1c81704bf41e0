// The tables and the command's output on the page on schedules, which are no programs of their own.
import { readFileSync } from 'node:fs';
import * as rxtick from 'rxtick';
import { expect, it } from 'vitest';
import { command } from '../../src/cli/command.js';
import { utc } from '../support/schedules.js';

const { cron, describeSchedule, parseSchedule } = rxtick;
const page = readFileSync('docs/schedules.md', 'utf8');
const codeIn = (cell) => cell.match(/`[^`]+`/g).map((code) => code.slice(1, -1));

/** The rows of the table whose first column has this heading. */
function table(heading) {
  const lines = page.slice(page.indexOf(`\n| ${heading} `) + 1).split('\n\n')[0];
  const rows = lines.split('\n').slice(2);
  if (rows.length === 0 || !lines.startsWith(`| ${heading} `)) throw new Error(`There is no table "${heading}"`);
  return rows.map((row) => row.split(/ *\| */).slice(1, -1));
}

it.each(table('You want'))('%s: the text and the function are the same schedule', (_, text, call) => {
  const made = new Function(...Object.keys(rxtick), `return ${codeIn(call)[0]}`)(...Object.values(rxtick));
  expect(parseSchedule(codeIn(text)[0]).toJSON()).toEqual(made.toJSON());
});

it.each(table('Part'))('%s: each example is in the grammar', (part, examples) => {
  const needsPeriod = /window|start|zone/.test(part);
  for (const example of codeIn(examples).filter((code) => code !== 'timeZone'))
    expect(parseSchedule(needsPeriod ? `every hour ${example}` : example).next(0)).toBeGreaterThan(0);
});

it.each(table('Cron text'))('%s has its sentence', (text, sentence) =>
  expect(describeSchedule(cron(codeIn(text)[0], utc))).toBe(sentence),
);

it.each(table('Form'))('%s: each example is on 25 December', (_, examples) => {
  for (const example of codeIn(examples)) expect(String(rxtick.at(example, utc))).toMatch(/^at 2026-12-25T/);
});

it('shows what the command prints', () => {
  const [, text, options, output] = /^npx rxtick "(.*)" (.*)\n```\n\n```text\n([^`]*)/m.exec(page);
  expect(command([text, ...options.split(' ')], 0).stdout).toBe(output);
});
