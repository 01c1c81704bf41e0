import { isRecord } from '../../base/checks.js';
import { cleanText } from '../../base/cleanText.js';
import { ZONE_OPTIONS } from '../../time/LocalTime.js';
import type { DurationInput } from '../../time/readDuration.js';
import { refuse } from '../../base/ScheduleError.js';
import type { CronOptions } from '../cron/compileCron.js';
import type { EveryOptions } from '../kinds/every.js';

/**
 * The options of `parseSchedule`. They are those of `cron` and `every`, because text may be either.
 *
 * @example
 * parseSchedule('0 0 9 ? * 2-6', { dialect: 'quartz', timeZone: 'Europe/Berlin' });
 */
export type ScheduleOptions = CronOptions & Pick<EveryOptions, 'offset'>;

export const SCHEDULE_OPTIONS = [...ZONE_OPTIONS, 'offset', 'dialect', 'hashKey', 'weekdays'];

/** `*s`, `0,30m`, or seconds before a larger unit: `0s 15m` would pass for a duration, and mean something else. */
const UNIT_CRON =
  /(^| )\*[smhd]( |$)|(^| )\d+(,\d+)+[smhd] |^\d+(,\d+)*s (\*|[\d,]+[mhd]?)( |$)(?![a-z]*s\b)|^0(,\d+)+s$/i;
/** One word, or numbers that each have a unit. No text matches in two ways, or backtracking would take for ever. */
const DURATION = /^[^ @*]*$|^[+-]? ?([\d.][\d.,]* ?[a-zµμ]+(?![a-zµμ]),? ?(and )?)+$/i;

/**
 * Text that only `parseSchedule` can read or explain: words, `R/PT15M`, `9:00` and `*-*-01`. Of periods and cron text,
 * only `PT5M` and a zone prefix begin with two letters.
 */
const WORDS = /^((?!pt|tz|cron_)[a-z]{2}|r\d*\/|(\*|\d\d?):[\d*]|(\*|\d{4})-[\d*]+-)/i;
/** A Windows name has spaces. It is taken whole, so that its error can quote it. */
const ZONE_PREFIX = /^(?:cron_)?tz ?= ?(["']?)([a-z. ]+ time|\S+)\1 /i;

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
  const isPeriod = !text || (DURATION.test(text) && !WORDS.test(text));
  return isPeriod ? { period: when, timeZone: options.timeZone } : readCronText(text, options);
}

/** Takes the zone prefix and `@every` off clean cron text. */
export function readCronText(text: string, options: ScheduleOptions): ScheduleText {
  const [fields, timeZone = options.timeZone] = splitZonePrefix(text);
  if (WORDS.test(fields)) refuse('schedule', text, 'is not a duration or cron text; for other text, use parseSchedule');
  if (/^@every /i.test(fields)) return { period: fields.slice('@every '.length), timeZone };
  if (options.offset !== undefined) refuse('cron', text, 'offset moves a period; in cron text, change the fields');
  return { fields, timeZone };
}

/** Splits clean text into what follows a `CRON_TZ=` or `TZ=` prefix, and the zone that the prefix names. */
export function splitZonePrefix(text: string): [rest: string, timeZone?: string] {
  const prefix = ZONE_PREFIX.exec(text);
  return prefix ? [text.slice(prefix[0].length), prefix[2]] : [text];
}
