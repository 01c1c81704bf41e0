import type { CronFields } from './CronPattern.js';
import type { DialectRules, Words } from './dialects.js';
import { DAY, type Fail, type Field, HOUR, MINUTE, MONTH, SECOND, YEAR } from './fields.js';
import { type FieldValues, readField } from './readField.js';
import { checkStep } from './ValueSet.js';

const SPACED_JOINT = /\b( [-,] |, )\b/g;
const WEEKDAY_NAME = /(sun|mon|tue|wed|thu|fri|sat)([a-z]*day|[rs]*)/g;
/** Whatever follows the fields may be a zone, which advice to leave out a command would lose. */
export const ZONE_FIRST = '; a zone goes first, after CRON_TZ=';
const trim = (text: string): string => text.trim();

/** Reads five, six or seven fields of clean text. */
export function readCronFields(text: string, dialect: DialectRules, hash: number | undefined, fail: Fail): CronFields {
  const written = splitFields(text, dialect.lengths, fail);
  const words = written.map((word, position) => dialect.translate(word!, position)) as Words;
  const [second, minute, hour, day, month, weekday, year = '*'] = words;
  if (weekday === '*' && day.includes('/')) checkStep(DAY, Number(/\/(\d+)/.exec(day)?.[1]), fail);

  const read = (field: Field, list: string): FieldValues => readField(field, list, hash, fail);
  return {
    words,
    weekdayField: dialect.weekday,
    seconds: read(SECOND, second),
    minutes: read(MINUTE, minute),
    hours: read(HOUR, hour),
    days: read(DAY, day),
    months: read(MONTH, month),
    weekdays: read(dialect.weekday, weekday),
    years: year === '*' ? undefined : read(YEAR, year),
    needsBothDays: dialect.needsBothDays(written[3], written[5]),
    followsClock: minute[0] === '*' || hour[0] === '*',
  };
}

/** The fields from the seconds on. What other tools keep on the same line, or in another order, is named and refused. */
function splitFields(text: string, lengths: readonly number[], fail: Fail): Words {
  const words = text.toLowerCase().replace(SPACED_JOINT, trim).split(' ');
  const { length } = words;
  const sixth = words[5] ?? '*';
  if (/(^| )#/.test(text)) fail('a field cannot begin with #; leave out any comment');
  if (sixth !== '*' && /^[(.~$]|^\/\D|[a-z]{2}/.test(sixth.replace(WEEKDAY_NAME, '0'))) {
    fail(`"${sixth}" is not a weekday; from a crontab line, leave out the command${ZONE_FIRST}`);
  }
  if (length < 5 || length > 7) {
    fail(
      `needs 5 fields (minute hour day month weekday), 6 or 7, and no command; it has ${text ? length : 0}${ZONE_FIRST}`,
    );
  }
  // AWS writes six fields with the year last, and always has a ? for the day or the weekday.
  const hasQuestionMark = (position: number): boolean => words[position] === '?' || words[position + 2] === '?';
  if (length === 6 && (/^\d{4}/.test(sixth) || (hasQuestionMark(2) && !hasQuestionMark(3)))) {
    fail(
      `a year is the seventh field, with the seconds first; for AWS, use parseSchedule with the fields as "cron(${text})"`,
    );
  }
  if (!lengths.includes(length)) fail(`has ${length} fields, but this dialect has ${lengths.join(' or ')}`);
  if (length === 5) words.unshift('0');
  return (text.includes('?') ? words.map((word) => word.replaceAll('?', '*')) : words) as Words;
}
