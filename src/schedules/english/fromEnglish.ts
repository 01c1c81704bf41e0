import { refuse, ScheduleError } from '../../base/ScheduleError.js';
import { joined } from '../describe/wording.js';
import type { StorableSchedule } from '../Schedule.js';
import { type ScheduleOptions, splitZonePrefix } from '../text/scheduleText.js';
import { Misfit } from './Misfit.js';
import { toSchedule } from './toSchedule.js';

const MAX_TRIES = 24;
const MAX_READINGS = 4;

const FORMS = [
  'every day at 9:00',
  'every 5 minutes',
  'every weekday at 9:00 and 17:30',
  'every monday and friday at noon',
  'every 15 minutes from 9:00 to 17:00 on weekdays',
  'on the first monday of the month at 9:00',
  'on the last day of the month at 23:00',
];

/** Text that opens with a word, a time or an ordinal, or in which a word follows a period. */
const MEANT_AS_ENGLISH =
  /^(?!pt)[a-z]{2}|^\d\d?(:\d|st|nd|rd|th| ?[ap]\.? ?m\b| noon| midnight| o.?clock)|^\d\w*( [a-z]+)? (every|daily|in|on|at|from|past|a|per)\b/i;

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
    const readings = readingsOf(error, options).map((reading) => `"${reading}"`);
    if (readings.length > 0) refuse('schedule', text, `${error.message}; write ${joined(readings, 'or')}`);
    const hasRemedy = /; |, as (in )?"/.test(error.message);
    refuse(
      'schedule',
      text,
      hasRemedy ? error.message : `${error.message}; the nearest form is like "${nearestForm(text)}"`,
    );
  }
}

/** Repairs the text until it reads. If that opens too many ways there is none, since the right one could be left out. */
function readingsOf({ repairs }: Misfit, options: ScheduleOptions): string[] {
  const readings = new Set<string>();
  const texts = new Set(repairs);
  for (const text of texts) {
    const tidy = text.replace(/ +/g, ' ').trim();
    const misfit = misfitOf(tidy, options);
    if (!misfit) readings.add(tidy);
    misfit?.repairs.forEach((repair) => texts.add(repair));
    if (texts.size > MAX_TRIES || readings.size > MAX_READINGS) return [];
  }
  return [...readings];
}

function misfitOf(text: string, options: ScheduleOptions): Misfit | undefined {
  try {
    toSchedule(text, options);
    return undefined;
  } catch (error) {
    if (error instanceof Misfit) return error;
    if (error instanceof ScheduleError) return new Misfit(error.message);
    throw error;
  }
}

/** The example that shares most words with the text, and has fewest others. */
function nearestForm(text: string): string {
  const stems = (words: string): string[] => words.toLowerCase().match(/[a-z]{2,4}(?=[a-z]*)/g) ?? [];
  const typed = stems(
    text.replace(/\b(tues|wednes|thurs|fri|satur|sun)day/gi, 'monday').replace(/hour|second/gi, 'minute'),
  );
  const score = (form: string): number => stems(form).reduce((sum, stem) => sum + (typed.includes(stem) ? 3 : -1), 0);
  return FORMS.reduce((best, form) => (score(form) > score(best) ? form : best));
}
