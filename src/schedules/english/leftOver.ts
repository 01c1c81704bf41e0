import { show } from '../../base/ScheduleError.js';
import { MONTH, WEEKDAY as WEEKDAY_FIELD } from '../cron/fields.js';
import { ordinal } from '../describe/wording.js';
import { monthPattern, TIME, UNIT, WEEKDAY } from './grammar.js';
import { Misfit } from './Misfit.js';

type Respelling = [pattern: string, ...meanings: (string | ((...groups: string[]) => string))[]];

const NUMBERS = 'one two three four five six seven eight nine ten eleven twelve';
const TENS = { fifteen: 15, twenty: 20, thirty: 30, forty: 40, fifty: 50, sixty: 60, ninety: 90 };
const KEYWORDS =
  'every daily hourly weekly monthly yearly weekday weekend second minute hour day week month year midnight';

/** The refusal of `text`, which makes no sense from `position` on. */
export function leftOver(text: string, position: number): Misfit {
  const rule = `${show(text.slice(position))} is not understood`;
  if (/\b(except|excluding|but|not|unless|holidays?|business|work(ing)? ?days?)\b/i.test(text.slice(position))) {
    return new Misfit(
      `${rule}; name the days that you want, as in "every monday to friday at 9:00", and leave out others with exceptDays, during or between`,
    );
  }
  for (const [pattern, ...meanings] of respellings()) {
    const found = new RegExp(String.raw`(?<![\w:./+])(?:${pattern})(?![\w:/]|\.\d)`, 'i');
    if (found.test(text))
      return new Misfit(
        rule,
        meanings.map((meaning) => text.replace(found, meaning as string)),
      );
  }
  return new Misfit(rule, mendedTypos(text, position));
}

/** Other ways to say what the grammar can say, each with all that it could mean. They are advice, never applied. */
function respellings(): Respelling[] {
  const small = NUMBERS.split(' ');
  const numberOf = (word = ''): number => small.indexOf(word.toLowerCase()) + 1;
  const month = monthPattern();
  const hour = String.raw`(?<=^|\b(?:at|from|to|until|through|between|and) |, )`;
  const notCount = String.raw`(?! ?(?:[ap]\.? ?m\b|${UNIT}|times|more|noon|midnight|${month}\b|[a-z]{1,2}s?\b(?<!\b(?:to|on|in|at))))`;
  return [
    [
      `(${Object.keys(TENS).join('|')})(?:[ -](${small.slice(0, 9).join('|')}))?`,
      (_, tens, ones) => String(TENS[tens.toLowerCase() as keyof typeof TENS] + numberOf(ones)),
    ],
    [small.join('|'), (word) => String(numberOf(word))],
    ['everyday|once (?:a|per|every) day', 'every day'],
    ['midday', 'noon'],
    ['till', 'until'],
    [`once (?:an?|per|every) (${UNIT})`, 'every $1'],
    ['every half(?: an)?[ -]hour|half[ -]hourly', 'every 30 minutes'],
    ['every quarter(?: of an)?[ -]hour', 'every 15 minutes'],
    ['quarterly|every quarter', 'every 3 months'],
    ['fortnightly|every fortnight', 'every 2 weeks'],
    [`every (?:other|second|2nd) (${UNIT})`, 'every 2 $1s'],
    [`every other (${WEEKDAY})`, 'every 2 weeks on $1'],
    [`every (?:second|2nd) (${WEEKDAY})(?! of)`, 'every 2 weeks on $1', 'on the second $1 of the month'],
    [String.raw`(?:every hour|hourly) at (?::|minute )(\d\d?)`, 'every hour offset by $1 minutes'],
    [
      String.raw`(?:at )?(?:minute (\d\d?) of|(\d\d?) minutes past) (?:every|each|the) hour`,
      'every hour offset by $1$2 minutes',
    ],
    ['of month', 'of the month'],
    [
      String.raw`on (?:(\d\d?)(?:st|nd|rd|th)? (${month})|(${month}) (\d\d?)(?:st|nd|rd|th)?)(?!,? \d{4})`,
      (_, day, after, before, number) => `on the ${ordinal(Number(day ?? number))} of ${after ?? before}`,
    ],
    [String.raw`(?<=\d )o['’]? ?clock`, ''],
    [String.raw`(?<=\bat |from |to |and )(\d\d?)[.h]([0-5]\d)(?! ?${UNIT})( ?[ap]m)?`, '$1:$2$3'],
    [String.raw`${hour}(0\d?|1[3-9]|2[0-3])${notCount}`, '$1:00'],
    [String.raw`${hour}([1-9]|1[0-2])${notCount}`, '$1am', '$1pm'],
    [
      String.raw`(?:from )?(${TIME}) ?- ?(${TIME})|between (${TIME}) and (${TIME})`,
      'from $1$3 to $2$4',
      'from $1$3 through $2$4',
    ],
  ];
}

/** The text with a word put right that is one slip away from a word of the grammar. */
function mendedTypos(text: string, position: number): string[] {
  const known = [...KEYWORDS.split(' '), ...WEEKDAY_FIELD.names!, ...MONTH.names!].flatMap((word) => [
    word,
    `${word}s`,
  ]);
  for (const { 0: word, index } of text.slice(position).matchAll(/(?<![\w/])[a-z]{4,}(?![\w/])/gi)) {
    const typed = word.toLowerCase();
    const near = known.includes(typed) ? [] : known.filter((other) => isOneSlipApart(typed, other));
    const [before, after] = [text.slice(0, position + index), text.slice(position + index + word.length)];
    if (near.length > 0) return near.map((other) => before + other + after);
  }
  return [];
}

/** One letter missing, added or wrong, or two swapped. */
function isOneSlipApart(a: string, b: string): boolean {
  let i = 0;
  while (i < a.length && a[i] === b[i]) i++;
  const isSameAfter = (skipA: number, skipB: number): boolean => a.slice(i + skipA) === b.slice(i + skipB);
  return (
    isSameAfter(1, 0) ||
    isSameAfter(0, 1) ||
    isSameAfter(1, 1) ||
    (a[i] === b[i + 1] && a[i + 1] === b[i] && isSameAfter(2, 2))
  );
}
