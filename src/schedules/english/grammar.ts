// The whole grammar. A sentence is a row of clauses in any order, and each kind of clause may come once.
import { MONTH } from '../cron/fields.js';
import { FOLD_WORDS, GAP_WORDS } from '../describe/clockRules.js';

export const WEEKDAY = String.raw`(?:(?:sun|mon|tues|wednes|thurs|fri|satur)days?|sun|mon|tues?|weds?|thu(?:rs?)?|fri|sat)`;
export const CLOCK = String.raw`\d\d?:\d\d(?::\d\d(?:\.\d{1,3})?)?`;
export const TIME = String.raw`(?:(?:12 )?(?:noon|midnight)|(?:${CLOCK}|\d\d?) ?[ap]\.? ?m\.?|${CLOCK})`;
export const AND = String.raw`(?: ?, ?(?:and )?| and | & )`;
export const RANGE = String.raw`(?: ?- ?| to | through )`;
export const ORDINAL = String.raw`(?:first|second|third|fourth|fifth|last|\d\d?(?:st|nd|rd|th))`;
export const UNIT = String.raw`(?:millisecond|second|sec|minute|min|hour|hr|day|week|month|year)`;

export const monthPattern = (): string => `(?:${MONTH.names!.map((name) => `${name}|${name.slice(0, 3)}`).join('|')})`;

export type Clause = keyof ReturnType<typeof patterns>;

function patterns() {
  const list = (item: string): string => `${item}(?:${AND}${item})*`;
  const month = monthPattern();
  const term = String.raw`\d+(?:\.\d+)? ?(?:(?:${UNIT}|msec|wk|mo|yr)s?|ms|[smhdwy])(?![a-z])`;
  const duration = String.raw`${term}(?:(?:,? and |, | )?${term})*|pt?\d[\w.]*`;
  const days = `(?:weekdays?|weekends?|${WEEKDAY}(?:${RANGE}${WEEKDAY})?)`;
  const dates = list(`(?:the )?${ORDINAL}(?: (?:day|weekday|${WEEKDAY}))?`);
  const date = String.raw`\d{4}-\d\d-\d\d(?:t[\d:.]+(?:z|[+-][\d:]+)?)?|\d\d? ${month} \d{4}`;
  const rule = (words: Record<string, string>): string => Object.values(words).join('|');

  return {
    dates: `(?:(on|every|each) )?(${dates}) of (?:the month|every month|each month|(${list(month)}))|(?:on |(?=the ))(${dates})`,
    daily: `daily|(?<!^)(?:every|each) day`,
    period: `(?:every|each) (?:(?!second (?:${WEEKDAY}|week))(${UNIT})|(${duration}))|(hour|week|month|year)ly|annually`,
    weekdays: `(?:on |every |each |from (?=${WEEKDAY}${RANGE}))?(${list(days)})`,
    window: `from (${TIME}) (to just before|to|until|through) (${TIME})( the next day)?`,
    start: String.raw`(?:from|starting(?: on| at| from)?) (${date})(?: (?:at )?(${TIME})( utc(?=, in | \())?)?`,
    times: `(?:at )?(${list(TIME)})`,
    offset: `offset by (-?(?:${duration}))`,
    aligned: `counted from 1970`,
    gap: `gap (end|shift|skip)`,
    fold: `fold (first|last|both)`,
    rules: String.raw`\((?=a)(${rule(GAP_WORDS)})?(?:, and )?(${rule(FOLD_WORDS)})?\)`,
    zone: String.raw`(in )?((?:utc|gmt) ?[+-] ?[\d:]+|[^ ,()]+)(?! \w+ time\b)`,
    // What is no zone as one word may be one with spaces, or a mistake that the reader of zones can name.
    longZone: String.raw`in (?!(?:the|${month})\b)([a-z+-][^,(]*?)(?= (?:at|on|from|every|daily)\b|,| \(|$)`,
  };
}

let clauses: [Clause, RegExp][] | undefined;

/** The clauses, in the order in which they are tried. Each expression is sticky, and ends at the end of a word. */
export function grammar(): readonly [Clause, RegExp][] {
  return (clauses ??= Object.entries(patterns()).map(([clause, pattern]) => [
    clause as Clause,
    new RegExp(`(?:${pattern})(?:, ?| |$)`, 'iy'),
  ]));
}
