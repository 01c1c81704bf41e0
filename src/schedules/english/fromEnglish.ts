import { refuse, ScheduleError } from '../../base/ScheduleError.js';
import { joined } from '../describe/wording.js';
import type { StorableSchedule } from '../Schedule.js';
import { type ScheduleOptions, splitZonePrefix } from '../text/scheduleText.js';
import { Misfit } from './Misfit.js';
import { toSchedule } from './toSchedule.js';

const MAX_TRIES = 24;
const MAX_READINGS = 4;

/** Text that opens with a word, a time or an ordinal, or in which a word follows a period. */
const MEANT_AS_ENGLISH =
  /^(?!pt)[a-z]{2}|^\d\d?(:\d|st|nd|rd|th| ?[ap]\.? ?m\b| noon| midnight| o.?clock)|^\d\w*( [a-z]+)? (every|daily|in|on|at|from|past|a|per)\b/i;
const EXCEPTION = /\b(except|excluding|but|not|unless|holidays?|business|work(ing)? ?days?)\b/i;

/** An example of each form, after the words that suggest it. */
const FORMS: [RegExp, string][] = [
  [/\b(today|tonight|tomorrow|next|in \d+|\d{4})\b/i, 'at 2027-01-01T09:00'],
  [/\b(time|zone|timezone)\b/i, 'every day at 9:00 in Europe/Berlin'],
  [/twice|times/i, 'every day at 9:00 and 17:30'],
  [/month|first|last/i, 'on the first monday of the month at 9:00'],
  [/from|between|until|during/i, 'every 15 minutes from 9:00 to 17:00 on weekdays'],
  [/week|\b(mon|tue|wed|thu|fri|sat|sun)/i, 'every monday and friday at noon'],
  [/sec|min|hour/i, 'every 5 minutes'],
  [/^/, 'every day at 9:00'],
];

/**
 * The schedule of clean text, or `undefined` if the text is not meant as English. English that is outside the grammar is
 * refused, with each sentence of the grammar that it could mean.
 */
export function fromEnglish(text: string, options: ScheduleOptions): StorableSchedule | undefined {
  const [words, zone] = splitZonePrefix(text);
  if (!MEANT_AS_ENGLISH.test(words)) return undefined;
  const sentence = words.replace(/\.$/, '') + (zone ? ` in ${zone}` : '');
  try {
    return toSchedule(sentence, options);
  } catch (error) {
    if (!(error instanceof Misfit)) throw error;
    refuse('schedule', text, error.message + adviceOn(sentence, error, options));
  }
}

/** Only a sentence that means what the text could mean follows "write". */
function adviceOn(text: string, { repairs, position }: Misfit, options: ScheduleOptions): string {
  const readings = readingsOf(repairs, options).map((reading) => `"${reading}"`);
  if (readings.length > 0) return `; write ${joined(readings, 'or')}`;
  if (position === undefined) return '';
  if (EXCEPTION.test(text)) return '; name the days, as in "every monday to friday at 9:00", or use exceptDays';

  // The part before `position` may be a sentence too, but without the rest it is another schedule.
  const [, example] = FORMS.find(([words]) => words.test(text))!;
  return `; an unrelated example that works is "${example}"`;
}

/** Repairs the text until it reads. If that opens too many ways there is none, since the right one could be left out. */
function readingsOf(repairs: readonly string[], options: ScheduleOptions): string[] {
  const readings = new Map<string, string>();
  const texts = new Set(repairs);
  for (const text of texts) {
    const tidy = text.replace(/ +/g, ' ').trim();
    const result = attempt(tidy, options);
    if (result instanceof Misfit) result.repairs.forEach((repair) => texts.add(repair));
    else if (!readings.has(JSON.stringify(result))) readings.set(JSON.stringify(result), tidy);
    if (texts.size > MAX_TRIES || readings.size > MAX_READINGS) return [];
  }
  return [...readings.values()];
}

function attempt(text: string, options: ScheduleOptions): StorableSchedule | Misfit {
  try {
    return toSchedule(text, options);
  } catch (error) {
    if (error instanceof Misfit) return error;
    if (error instanceof ScheduleError) return new Misfit(error.message);
    throw error;
  }
}
