import { MONTH_NAMES, WEEKDAY_NAMES } from '../../time/calendar.js';

/** The values that one field of a cron expression takes. */
export interface Field {
  readonly name: string;
  readonly min: number;
  readonly max: number;
  /** Distinct values before a range wraps. Weekdays 0-7 have seven. */
  readonly size: number;
  /** The full names of `min` and up. */
  readonly names?: readonly string[];
}

/** Throws a `ScheduleError` about the expression being read. */
export type Fail = (rule: string) => never;

export const SECOND: Field = { name: 'second', min: 0, max: 59, size: 60 };
export const MINUTE: Field = { name: 'minute', min: 0, max: 59, size: 60 };
export const HOUR: Field = { name: 'hour', min: 0, max: 23, size: 24 };
export const DAY: Field = { name: 'day', min: 1, max: 31, size: 31 };
export const MONTH: Field = { name: 'month', min: 1, max: 12, size: 12, names: MONTH_NAMES };
export const WEEKDAY: Field = { name: 'weekday', min: 0, max: 7, size: 7, names: WEEKDAY_NAMES };
export const QUARTZ_WEEKDAY: Field = { name: 'weekday', min: 1, max: 7, size: 7, names: WEEKDAY_NAMES };
export const KUBERNETES_WEEKDAY: Field = { name: 'weekday', min: 0, max: 6, size: 7, names: WEEKDAY_NAMES };
export const YEAR: Field = { name: 'year', min: 1970, max: 9999, size: 8030 };

/** One number or name, in lower case. */
export function readValue(field: Field, text: string, fail: Fail): number {
  const { name, min, max, names } = field;
  if (/^\d+$/.test(text)) {
    const value = Number(text);
    return value >= min && value <= max ? value : fail(`${name} ${text} is outside ${min}-${max}`);
  }
  const short = text.replace(/^(tue|wed|thu|sep)(?:s|rs?|t)$/, '$1');
  const index = names?.findIndex((full) => full === text || full.slice(0, 3) === short) ?? -1;
  return index >= 0
    ? min + index
    : fail(
        `${name} "${text}" is not a number in ${min}-${max}${names ? ` or a name such as ${names[1]!.slice(0, 3)}` : ''}`,
      );
}
