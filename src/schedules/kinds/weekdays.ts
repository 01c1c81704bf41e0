import { cleanText } from '../../base/cleanText.js';
import { readList } from '../../base/lists.js';
import { refuse } from '../../base/ScheduleError.js';
import { WEEKDAY } from '../cron/fields.js';
import { addTerm, emptySet, hasValue } from '../cron/ValueSet.js';

/** Weekdays by name, such as `['mon', 'fri']` or `'mon-fri'`, or by number from Sunday as 0. */
export type WeekdaysInput = string | readonly (string | number)[];

/** Reads the option `days` as rising numbers from 0 for Sunday to 6 for Saturday. By default it gives all seven. */
export function readWeekdays(days: WeekdaysInput | undefined): number[] {
  const fail = (rule: string): never => refuse('days', days, rule);
  const set = emptySet(WEEKDAY);
  for (const entry of readList<string | number>('days', days ?? '*')) {
    const text = cleanText('days', typeof entry === 'number' ? String(entry) : entry).toLowerCase();
    for (const term of text.replace(/ ?- ?/g, '-').split(/ ?, ?| /)) addTerm(set, WEEKDAY, term, fail);
  }
  const weekdays = [0, 1, 2, 3, 4, 5, 6].filter((weekday) => hasValue(set, weekday));
  return weekdays.length > 0 ? weekdays : fail('needs at least one weekday; leave it out for every day');
}

/** The short names of weekdays, or `undefined` for all seven. */
export function formatWeekdays(weekdays: readonly number[]): string[] | undefined {
  return weekdays.length < 7 ? weekdays.map((weekday) => WEEKDAY.names![weekday]!.slice(0, 3)) : undefined;
}
