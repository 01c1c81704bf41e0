import { checkOptions, readChoice } from '../../base/checks.js';
import { cleanText } from '../../base/cleanText.js';
import { refuse } from '../../base/ScheduleError.js';
import type { DurationInput } from '../../time/readDuration.js';
import { cron } from '../cron/cron.js';
import { DIALECT_NAMES } from '../cron/dialects.js';
import { fromEnglish } from '../english/fromEnglish.js';
import { every } from '../kinds/every.js';
import { isSchedule, type ScheduleJson, type StorableSchedule } from '../Schedule.js';
import { fromAwsText } from './fromAwsText.js';
import { fromPrinted } from './fromPrinted.js';
import { fromStored } from './fromStored.js';
import { refuseOtherNotations } from './otherNotations.js';
import { readScheduleText, SCHEDULE_OPTIONS, type ScheduleOptions } from './scheduleText.js';

/**
 * Makes a schedule from English, a duration, cron text, AWS text, or the JSON of any schedule (as text or parsed). A zone
 * in the text or the JSON takes precedence over the options. Text other than JSON may have up to 1,000 characters.
 *
 * English is a small, closed grammar. What could mean two things is refused, and the error gives a form that works.
 *
 * @example
 * parseSchedule('every weekday at 9am in Europe/Berlin');
 * parseSchedule('15m');
 * parseSchedule('0 0 9 ? * 2-6', { dialect: 'quartz', timeZone: 'Europe/Berlin' });
 * parseSchedule('rate(5 minutes)');
 * parseSchedule(JSON.stringify(daily('9:00')));
 */
export function parseSchedule(
  textOrJson: DurationInput | ScheduleJson,
  options: ScheduleOptions = {},
): StorableSchedule {
  checkOptions('parseSchedule', options, SCHEDULE_OPTIONS);
  readChoice('dialect', options.dialect, DIALECT_NAMES);
  if (isSchedule(textOrJson)) refuse('parseSchedule', textOrJson, 'is a Schedule already');
  return fromStored(textOrJson, options) ?? fromText(textOrJson as DurationInput, options);
}

/** Periods and cron text come first, so that no other reader can slow them down or change their meaning. */
function fromText(input: DurationInput, options: ScheduleOptions): StorableSchedule {
  try {
    const { period, fields, timeZone } = readScheduleText(input, options);
    const { gap, fold, offset } = options;
    return fields === undefined
      ? every(period, { timeZone, gap, fold, offset })
      : cron(fields, { ...options, timeZone });
  } catch (error) {
    const schedule = typeof input === 'string' ? fromWords(input, options) : undefined;
    if (schedule) return schedule;
    throw error;
  }
}

function fromWords(input: string, options: ScheduleOptions): StorableSchedule | undefined {
  const text = cleanText('schedule', input);
  const schedule = fromAwsText(text, options) ?? fromPrinted(input, options, parseSchedule);
  if (schedule) return schedule;
  refuseOtherNotations(text, parseSchedule);
  return fromEnglish(text, options);
}
