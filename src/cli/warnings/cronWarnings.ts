import type { CronFields } from '../../schedules/cron/CronPattern.js';
import { DAY, type Field, HOUR, MINUTE, MONTH, SECOND, WEEKDAY } from '../../schedules/cron/fields.js';
import type { FieldValues } from '../../schedules/cron/readField.js';
import { valuesOf } from '../../schedules/describe/cronValues.js';
import { cronFieldsOf, type Parts, type Settings } from '../../schedules/describe/partsOf.js';
import { counted } from '../../schedules/describe/wording.js';

/** The key that the command and the playground hash `H` from, since they know no job's name. */
export const SAMPLE_KEY = 'rxtick';

export function cronWarnings(parts: Parts): string[] {
  if (parts.kind !== 'cron') return [];
  const { settings } = parts;
  const fields = cronFieldsOf(parts);
  const [second, minute, hour, day, month, weekday] = fields.words;
  return [
    dayOrWeekday(fields, settings),
    unevenStep(second, fields.seconds, SECOND, 'minute'),
    unevenStep(minute, fields.minutes, MINUTE, 'hour'),
    unevenStep(hour, fields.hours, HOUR, 'day'),
    unevenStep(day, fields.days, DAY, 'month'),
    unevenStep(month, fields.months, MONTH, 'year'),
    unevenStep(weekday, fields.weekdays, WEEKDAY, 'week'),
    weekdayNumbers(weekday, settings),
    sampleHash(fields, settings),
  ].filter((warning) => warning !== undefined);
}

function dayOrWeekday({ needsBothDays }: CronFields, { dialect }: Settings['cron']): string | undefined {
  if (needsBothDays) return undefined;
  const remedy = dialect ? '' : ' To ask for both, put + before the weekday.';
  return `It occurs when either the day of the month or the weekday matches, not only when both do.${remedy}`;
}

/** A step that runs to the end of its field, and then starts again sooner or later than one step on. */
function unevenStep(word: string, allowed: FieldValues, field: Field, round: string): string | undefined {
  const [, from, to, stepText] = /^([^,(-]+)(?:-(\d+))?\/(\d+)$/.exec(word) ?? [];
  const step = Number(stepText);
  if (!(step > 1) || (to && Number(to) - Number(from) < field.size - 1)) return undefined;
  const values = valuesOf(allowed, field);
  // Months differ in length, so no step of days is even.
  if (field !== DAY && values[0]! + field.size - values.at(-1)! === step) return undefined;
  const period = counted(step, field === WEEKDAY ? 'day' : field.name);
  return `The step ${word} is uneven, because it starts again each ${round}. For equal steps, write "every ${period}".`;
}

function weekdayNumbers(weekday: string, { expression, dialect, weekdays }: Settings['cron']): string | undefined {
  const hasNumbers = /(^|[,-])\d/.test(weekday);
  if (!hasNumbers || !expression.includes('?') || dialect || weekdays === 'quartz') return undefined;
  return 'Weekday 1 is read as Monday, but the ? suggests Quartz, where 1 is Sunday. Choose a dialect, or write the weekdays by name.';
}

function sampleHash({ words }: CronFields, { hashKey }: Settings['cron']): string | undefined {
  if (hashKey !== SAMPLE_KEY || !/\bh\b/.test(words.join(' '))) return undefined;
  return "These times are an example, because the value of H depends on the hashKey, such as the job's name.";
}
