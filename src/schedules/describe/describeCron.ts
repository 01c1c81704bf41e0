import { DAY, FIRST_INSTANT, SECOND } from '../../time/units.js';
import { type CronFields, CronPattern } from '../cron/CronPattern.js';
import * as field from '../cron/fields.js';
import { type ClockRules, FIXED_TIME, FOLLOWS_CLOCK } from './clockRules.js';
import { meetsClockChange, rulesInWords, rulesOfStep } from './clockRules.js';
import { valuesOf } from './cronValues.js';
import { describeDays, numbersInWords } from './describeDays.js';
import { evenStep, everyElapsed, joined, timeInWords } from './wording.js';

/** More times of day than this are easier to read as a pattern than as a list. */
export const MAX_TIMES = 8;

interface Times {
  text: string;
  /** What a reader of `text` expects when the clocks change. */
  implied: ClockRules;
  /** True if `text` is a list of times, which could be taken for one day's. */
  isList?: true;
}

/** Words for the values that cron fields select, however they were written. */
export function describeCron(fields: CronFields, timeZone: string, options: ClockRules): string {
  const days = describeDays(fields);
  if (new CronPattern(fields).nextWall(FIRST_INSTANT) === Infinity) {
    return `never, as no date falls ${days.replace(', but only if it is', ' and is')}`;
  }

  const { text, implied, isList } = describeTimes(fields);
  const rules = fields.followsClock ? FOLLOWS_CLOCK : options;
  const remark = rulesInWords(rules, implied);
  const isChosen = !fields.followsClock && rulesInWords(options) !== '';
  const matters = remark && (isChosen || meetsClockChange(new CronPattern({ ...fields, years: undefined }), timeZone));
  return `${text}${isList && !days.startsWith('on') ? ' every day' : ''}${days && ` ${days}`}${matters ? remark : ''}`;
}

/** `every 2 hours from 09:00 through 17:00`, for times of day that are `step` apart. */
export function steppedTimes(times: readonly number[], step: number): string {
  return `${everyElapsed(step)} from ${timeInWords(times[0]!)} through ${timeInWords(times.at(-1)!)}`;
}

function describeTimes(fields: CronFields): Times {
  const seconds = valuesOf(fields.seconds, field.SECOND);
  const minutes = valuesOf(fields.minutes, field.MINUTE);
  const hours = valuesOf(fields.hours, field.HOUR);
  const times: number[] = [];
  for (const h of hours) for (const m of minutes) for (const s of seconds) times.push((h * 3600 + m * 60 + s) * SECOND);

  const step = evenStep(times);
  const isHourly = hours.length === field.HOUR.size;
  if (step && times[0] === 0 && step * times.length === DAY)
    return { text: everyElapsed(step), implied: rulesOfStep(step) };
  if (times.length <= MAX_TIMES)
    return { text: `at ${joined(times.map(timeInWords))}`, implied: FIXED_TIME, isList: true };
  if (step && !isHourly) return { text: steppedTimes(times, step), implied: rulesOfStep(step) };

  const units = [
    unitInWords(seconds, field.SECOND),
    unitInWords(minutes, field.MINUTE),
    unitInWords(hours, field.HOUR),
  ];
  const text = units
    .join(' of ')
    .replace(/^second 0 of /, '')
    .replace('every minute of every hour', 'every minute');
  return { text: text.startsWith('every') ? text : `at ${text}`, implied: isHourly ? FOLLOWS_CLOCK : FIXED_TIME };
}

function unitInWords(values: readonly number[], { name, size }: field.Field): string {
  return values.length === size ? `every ${name}` : `${name}${values.length > 1 ? 's' : ''} ${numbersInWords(values)}`;
}
