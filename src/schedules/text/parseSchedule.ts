import { checkOptions, isRecord } from '../../base/checks.js';
import type { DurationInput } from '../../time/readDuration.js';
import { refuse } from '../../base/ScheduleError.js';
import { cron } from '../cron/cron.js';
import { every } from '../kinds/every.js';
import { fromJson } from './fromJson.js';
import { isSchedule, type ScheduleJson, type StorableSchedule } from '../Schedule.js';
import { readScheduleText, SCHEDULE_OPTIONS, type ScheduleOptions } from './scheduleText.js';

const MAX_JSON_LENGTH = 10_000_000;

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
  const isJsonText = typeof textOrJson === 'string' && /^[\s\p{Cf}]*[{[]/u.test(textOrJson);
  const isJson = isRecord(textOrJson) && ('kind' in textOrJson || 'version' in textOrJson);
  if (!isJsonText && !isJson) return fromText(textOrJson, options);

  const { offset, ...defaults } = options;
  if (offset !== undefined) refuse('offset', offset, 'cannot change a stored schedule; put it in the JSON');
  return fromJson(isJsonText ? parseJson(textOrJson) : textOrJson, defaults);
}

function fromText(text: DurationInput, options: ScheduleOptions): StorableSchedule {
  const { period, fields, timeZone } = readScheduleText(text, options);
  const { gap, fold, offset } = options;
  return fields === undefined ? every(period, { timeZone, gap, fold, offset }) : cron(fields, { ...options, timeZone });
}

function parseJson(text: string): unknown {
  if (text.length > MAX_JSON_LENGTH)
    refuse('schedule JSON', text.slice(0, 200), `is longer than ${MAX_JSON_LENGTH} characters`);
  try {
    return JSON.parse(text.slice(text.search(/[{[]/)).trim());
  } catch (error) {
    refuse('schedule JSON', text, (error as Error).message.replace(/\s+/g, ' '));
  }
}
