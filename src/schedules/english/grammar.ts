// The whole grammar. A sentence is a row of clauses in any order, and each kind of clause may come once.
import { FOLD_WORDS, GAP_WORDS } from '../describe/clockRules.js';

const CLOCK = '\\d\\d?:\\d\\d(?::\\d\\d(?:\\.\\d{1,3})?)?';
const RANGE = '(?: ?- ?| to | through )';
const ORDINAL = '(?:first|second|third|fourth|fifth|last|\\d\\d?(?:st|nd|rd|th))';

export const AND = '(?: ?, ?(?:and )?| and | & )';
export const TIME = `(?:(?:12 )?(?:noon|midnight)|(?:${CLOCK}|\\d\\d?) ?[ap]\\.? ?m\\.?|${CLOCK})`;
export const UNIT = '(?:millisecond|second|sec|minute|min|hour|hr|day|week|month|year)';
export const WEEKDAY = '(?:(?:sun|mon|tues|wednes|thurs|fri|satur)days?|sun|mon|tues?|weds?|thu(?:rs?)?|fri|sat)';
export const MONTH =
  '(?:(?:jan|febr)uary|march|april|june|july|august|(?:septem|octo|novem|decem)ber|jan|feb|ma[ry]|apr|ju[nl]|aug|sept?|oct|nov|dec)';

/** The words of a sentence, by the name of each clause and of each group in it. */
export type Words = Partial<Record<Clause | Group, string>>;

type Clause = keyof ReturnType<typeof patterns>;
type Group =
  | ('dateOpening' | 'dateList' | 'monthList' | 'bareDateList' | 'weekdayList' | 'timeList')
  | ('unit' | 'duration' | 'adverb' | 'shift' | 'startDate' | 'startTime' | 'startsInUtc')
  | ('opens' | 'until' | 'closes' | 'nextDay' | 'gapRule' | 'foldRule' | 'gapWords' | 'foldWords' | 'zoneName');

function patterns() {
  const list = (item: string): string => `${item}(?:${AND}${item})*`;
  const oneOf = (words: Record<string, string>): string => Object.values(words).join('|');
  const term = `\\d+(?:\\.\\d+)? ?(?:(?:${UNIT}|msec|wk|mo|yr)s?|ms|[smhdwy])(?![a-z])`;
  const duration = `${term}(?:(?:,? and |, | )?${term})*|pt?\\d[\\w.]*`;
  const weekdays = list(`(?:weekdays?|weekends?|${WEEKDAY}(?:${RANGE}${WEEKDAY})?)`);
  const dates = list(`(?:the )?${ORDINAL}(?: (?:day|weekday|${WEEKDAY}))?`);
  const months = `(?:the|every|each) month|(?<monthList>${list(MONTH)})`;
  const date = `\\d{4}-\\d\\d-\\d\\d(?:t[\\d:.]+(?:z|[+-][\\d:]+)?)?|\\d\\d? ${MONTH} \\d{4}`;
  // "Every second monday" is no period of one second.
  const unit = `(?!second (?:${WEEKDAY}|week))(?<unit>${UNIT})`;
  // Of a time that the clocks repeat, `describeSchedule` says "at 00:30 UTC, in Europe/Berlin".
  const inUtc = '(?<startsInUtc> utc(?=, in | \\())';

  return {
    dates: `(?:(?<dateOpening>on|every|each) )?(?<dateList>${dates}) of (?:${months})|(?:on |(?=the ))(?<bareDateList>${dates})`,
    daily: 'daily|(?<!^)(?:every|each) day',
    period: `(?:every|each) (?:${unit}|(?<duration>${duration}))|(?<adverb>hour|week|month|year)ly|annually`,
    weekdays: `(?:on |every |each |from (?=${WEEKDAY}${RANGE}))?(?<weekdayList>${weekdays})`,
    window: `from (?<opens>${TIME}) (?<until>to just before|to|until|through) (?<closes>${TIME})(?<nextDay> the next day)?`,
    start: `(?:from|starting(?: on| at| from)?) (?<startDate>${date})(?: (?:at )?(?<startTime>${TIME})${inUtc}?)?`,
    times: `(?:at )?(?<timeList>${list(TIME)})`,
    offset: `offset by (?<shift>-?(?:${duration}))`,
    aligned: 'counted from 1970',
    gap: 'gap (?<gapRule>end|shift|skip)',
    fold: 'fold (?<foldRule>first|last|both)',
    remark: `\\((?=a)(?<gapWords>${oneOf(GAP_WORDS)})?(?:, and )?(?<foldWords>${oneOf(FOLD_WORDS)})?\\)`,
    zone: '(?:in )?(?<zoneName>(?:utc|gmt) ?[+-] ?[\\d:]+|[^ ,()]+)(?! \\w+ time\\b)',
    // What is no zone as one word may be one with spaces, or a mistake that the reader of zones can name.
    longZone: `in (?!(?:the|an?|${MONTH})\\b)(?<zoneName>[a-z+-][^,(]*?)(?= (?:at|on|from|every|daily)\\b|,| \\(|$)`,
  };
}

let clauses: [Clause, RegExp][] | undefined;

/** The clauses, in the order in which they are tried. Each expression is sticky, and ends at the end of a word. */
export function grammar(): readonly [Clause, RegExp][] {
  return (clauses ??= Object.entries(patterns()).map(([clause, pattern]) => [
    clause === 'longZone' ? 'zone' : (clause as Clause),
    new RegExp(`(?<${clause}>${pattern})(?:, ?| |$)`, 'iy'),
  ]));
}
