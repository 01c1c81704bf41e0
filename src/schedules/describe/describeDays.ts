import { sortedSet } from '../../base/lists.js';
import type { CronFields } from '../cron/CronPattern.js';
import type { DayRule } from '../cron/dayRules.js';
import { DAY, MONTH, WEEKDAY, YEAR } from '../cron/fields.js';
import { valuesOf } from './cronValues.js';
import { evenStep, joined, monthName, ordinal, ranges, weekdayName, weekdaysInWords } from './wording.js';

export const NTH = ['first', 'second', 'third', 'fourth', 'fifth'];

/** Rising numbers as a list, or by their step if that list would be long. */
export function numbersInWords(values: readonly number[]): string {
  const step = evenStep(values) ?? 1;
  return values.length > 12 && step > 1
    ? `${values[0]} through ${values.at(-1)} in steps of ${step}`
    : joined(ranges(values));
}

/** The dates that cron fields select, such as `on the 1st of March`. It is empty if they select all. */
export function describeDays(fields: CronFields): string {
  const [days, weekdays] = [valuesOf(fields.days, DAY), valuesOf(fields.weekdays, WEEKDAY)];
  const months = valuesOf(fields.months, MONTH);
  const monthNames = months.length < MONTH.size ? joined(ranges(months, monthName)) : undefined;
  const years = fields.years && valuesOf(fields.years, YEAR);
  const inYears = years && years.length < YEAR.size ? ` in ${numbersInWords(years)}` : '';
  const inMonths = monthNames ? ` in ${monthNames}` : '';

  const [isAnyDay, isAnyWeekday] = [days.length === DAY.size, weekdays.length === WEEKDAY.size];
  if (fields.needsBothDays ? isAnyDay && isAnyWeekday : isAnyDay || isAnyWeekday) return (inMonths + inYears).trim();

  const ofMonths = `of ${monthNames ?? 'the month'}`;
  const byWeekday = (article: string, word: string): string => {
    const nth = rulesInWords(fields.weekdays.rules, weekdayRuleInWords);
    const each = weekdays.length > 0 ? [article + weekdaysInWords(weekdays, word)] : [];
    return [...each, ...(nth.length > 0 ? [`${joined(nth, word)} of the month`] : [])].join(` ${word} `);
  };
  if (isAnyDay) {
    const text = `on ${byWeekday('', 'and')}`;
    return (weekdays.length > 0 ? text + inMonths : text.replace('of the month', ofMonths)) + inYears;
  }

  const rules = rulesInWords(fields.days.rules, dayRuleInWords);
  const numbered = days.length > 0 ? [`the ${joined(ranges(days, ordinal))}${rules.length > 0 ? ' day' : ''}`] : [];
  const byDay = `on ${joined([...numbered, ...rules])} ${ofMonths}`;
  if (isAnyWeekday) return byDay + inYears;
  return fields.needsBothDays
    ? `${byDay}${inYears}, but only if it is ${byWeekday('a ', 'or')}`
    : `${byDay} or on ${byWeekday('any ', 'or')}${inMonths}${inYears && `,${inYears}`}`;
}

/** In the order of their days in one month, each once. */
function rulesInWords(rules: readonly DayRule[] = [], inWords: (rule: DayRule) => string): string[] {
  return [...new Set([...rules].sort((a, b) => a(31, 1) - b(31, 1)).map(inWords))];
}

// A rule is a function, which keeps ticking small. What it means shows in the days that it picks in a few months.

function dayRuleInWords(rule: DayRule): string {
  const picks = (length: number): number[] => [0, 1, 2, 3, 4, 5, 6].map((weekday) => rule(length, weekday));
  const usual = (length: number): number => picks(length).sort((a, b) => a - b)[3]!;
  const day = usual(31);
  const isFromEnd = usual(30) !== day;
  const name = !isFromEnd ? ordinal(day) : day === 31 ? 'last day' : `${ordinal(31 - day)} day before the last day`;
  if (sortedSet(picks(31)).length === 1) return `the ${name}`;
  if (day === (isFromEnd ? 31 : 1)) return `the ${isFromEnd ? 'last' : 'first'} weekday`;
  return `the weekday nearest the ${name}`;
}

function weekdayRuleInWords(rule: DayRule): string {
  const index = rule(28, 0) - 1;
  const isLast = rule(35, 0) !== rule(28, 0);
  return `the ${isLast ? 'last' : NTH[Math.floor(index / 7)]} ${weekdayName(index)}`;
}
