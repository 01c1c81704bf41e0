import { isRecord } from '../../base/checks.js';
import { cleanText } from '../../base/cleanText.js';
import { ZONE_OPTIONS } from '../../time/LocalTime.js';
import type { DurationInput } from '../../time/readDuration.js';
import { refuse } from '../../base/ScheduleError.js';
import type { CronOptions } from '../cron/compileCron.js';
import type { EveryOptions } from '../kinds/every.js';

/** The options of `cron` and `every`, for text that may be either. */
export type ScheduleOptions = CronOptions & Pick<EveryOptions, 'offset'>;

export const SCHEDULE_OPTIONS = [...ZONE_OPTIONS, 'offset', 'hashKey', 'weekdays'];

/** `*s`, `0,30m`, or seconds before a larger unit: `0s 15m` would pass for a duration, and mean something else. */
const UNIT_CRON =
  /(^| )\*[smhd]( |$)|(^| )\d+(,\d+)+[smhd] |^\d+(,\d+)*s (\*|[\d,]+[mhd]?)( |$)(?![a-z]*s\b)|^0(,\d+)+s$/i;
/** One word, or numbers that each have a unit. No text matches in two ways, or backtracking would take for ever. */
const DURATION = /^[^ @*]*$|^[+-]? ?([\d.][\d.,]* ?[a-zµμ]+(?![a-zµμ]),? ?(and )?)+$/i;

/** What text stands for: a period, or cron fields (or a macro), in a zone. */
export type ScheduleText = { timeZone: string | undefined } & (
  { period: DurationInput; fields?: undefined } | { period?: undefined; fields: string }
);

/** Tells a period from cron text, and refuses what is neither but could pass for one. */
export function readScheduleText(when: DurationInput, options: ScheduleOptions): ScheduleText {
  const text = typeof when === 'string' ? cleanText('schedule', when) : undefined;
  if (text?.includes('{') || (isRecord(when) && 'kind' in when))
    refuse('schedule', when, 'holds JSON; pass the JSON alone, to parseSchedule');
  if (text === '') refuse('schedule', when, 'is empty; write a period such as "5m", or cron text such as "0 9 * * *"');
  if (text && UNIT_CRON.test(text))
    refuse('schedule', when, 'reads as unitCron text; pass unitCron(text), or a duration such as "15m30s"');
  return text && !DURATION.test(text) ? readCronText(text, options) : { period: when, timeZone: options.timeZone };
}

/** Takes the zone prefix and `@every` off clean cron text. */
export function readCronText(text: string, options: ScheduleOptions): ScheduleText {
  const prefix = /^(?:cron_)?tz ?= ?(["']?)(\S+)\1 /i.exec(text);
  const timeZone = prefix ? prefix[2] : options.timeZone;
  const fields = prefix ? text.slice(prefix[0].length) : text;
  if (/^@every /i.test(fields)) return { period: fields.slice('@every '.length), timeZone };
  if (options.offset !== undefined) refuse('cron', text, 'offset moves a period; in cron text, change the fields');
  return { fields, timeZone };
}
