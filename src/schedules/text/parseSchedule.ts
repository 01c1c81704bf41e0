import { checkOptions } from '../../base/checks.js';
import type { DurationInput } from '../../time/readDuration.js';
import { refuse } from '../../base/ScheduleError.js';
import { cron } from '../cron/cron.js';
import { every } from '../kinds/every.js';
import { fromAwsText } from './fromAwsText.js';
import { fromStored } from './fromStored.js';
import { isSchedule, type ScheduleJson, type StorableSchedule } from '../Schedule.js';
import { readScheduleText, SCHEDULE_OPTIONS, type ScheduleOptions } from './scheduleText.js';

/**
 * A schedule from a duration, from cron text, or from the JSON of any schedule (as text or parsed). A zone in the text or
 * the JSON takes precedence over the options.
 *
 * @example
 * parseSchedule('15m');
 * parseSchedule('0 9 * * mon-fri', { timeZone: 'Europe/Berlin' });
 * parseSchedule(JSON.stringify(daily('9:00')));
 */
export function parseSchedule(
  textOrJson: DurationInput | ScheduleJson,
  options: ScheduleOptions = {},
): StorableSchedule {
  checkOptions('parseSchedule', options, SCHEDULE_OPTIONS);
  if (isSchedule(textOrJson)) refuse('parseSchedule', textOrJson, 'is a Schedule already');
  return (
    fromStored(textOrJson, options) ??
    fromAwsText(textOrJson, options) ??
    fromText(textOrJson as DurationInput, options)
  );
}

function fromText(text: DurationInput, options: ScheduleOptions): StorableSchedule {
  const { period, fields, timeZone } = readScheduleText(text, options);
  const { gap, fold, offset } = options;
  return fields === undefined ? every(period, { timeZone, gap, fold, offset }) : cron(fields, { ...options, timeZone });
}
