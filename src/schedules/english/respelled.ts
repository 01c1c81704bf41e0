// Other ways to say what the grammar can say. They become the advice in an error, and are never applied unasked.
import { MONTH_NAMES, WEEKDAY_NAMES } from '../../time/calendar.js';
import { ordinal } from '../describe/wording.js';
import { AND, MONTH, TIME, UNIT, WEEKDAY } from './grammar.js';
import { inPartOfDay } from './inPartOfDay.js';

type Respelling = [pattern: string, ...meanings: (string | ((...groups: string[]) => string))[]];

const ONES = 'one|two|three|four|five|six|seven|eight|nine';
const SMALL = `${ONES}|ten|eleven|twelve|thirteen|fourteen|fifteen`;
const TENS = 'twenty|thirty|forty|fifty|sixty|seventy|eighty|ninety';
const KEYWORDS =
  'every daily hourly weekly monthly yearly weekday weekend second minute hour day week month year midnight';
const US_ZONES: Record<string, string> = {
  eastern: 'America/New_York',
  central: 'America/Chicago',
  mountain: 'America/Denver',
  pacific: 'America/Los_Angeles',
};

/** The text with one thing put right, once for each thing that it could mean. It makes no sense from `position` on. */
export function respelled(text: string, position: number): string[] {
  for (const [pattern, ...meanings] of respellings(text)) {
    const found = new RegExp(`(?<![\\w:./+])(?:${pattern})(?![\\w:/]|\\.\\d)`, 'i');
    if (found.test(text)) return meanings.map((meaning) => text.replace(found, meaning as string));
  }
  return withZoneName(text, position) ?? withoutTypo(text, position);
}

function respellings(text: string): Respelling[] {
  const placeIn = (names: string, word = ''): number => names.split('|').indexOf(word.toLowerCase()) + 1;
  const opensTime = '(?<=^|\\b(?:at|from|to|until|through|between|and) |, )';
  const endsTime = '(?= ?(?:$|[,&-])| (?:to|until|through|and|on|in|every|daily|utc|gmt)\\b| [a-z]+/)';
  const clock = '\\d\\d?(?::\\d\\d)?(?: ?[ap]m)?';
  const day = '(\\d\\d?)(?:st|nd|rd|th)?';
  return [
    [`(${TENS})(?:[ -](${ONES}))?`, (_, tens, ones) => `${placeIn(TENS, tens) + 1}${placeIn(ONES, ones)}`],
    [SMALL, (word) => String(placeIn(SMALL, word))],
    ['everyday|once (?:a|per|every) day', 'every day'],
    [`once (?:an?|per|every) (${UNIT})`, 'every $1'],
    [`^\\d+ ?(?:${UNIT}s?|[smhdw])(?= (?:in|on|from) )`, 'every $&'],
    ['every \\d+(?=$| (?:in|on|from) )', '$& seconds', '$& minutes', '$& hours', '$& days'],
    ['every half(?: an)?[ -]hour|half[ -]hourly', 'every 30 minutes'],
    ['every quarter(?: of an)?[ -]hour', 'every 15 minutes'],
    ['quarterly|every quarter', 'every 3 months'],
    ['fortnightly|every fortnight', 'every 2 weeks'],
    [`every (?:other|second|2nd) (${UNIT})`, 'every 2 $1s'],
    [`every other (${WEEKDAY})`, 'every 2 weeks on $1'],
    [`every (?:second|2nd) (${WEEKDAY})(?! of)`, 'every 2 weeks on $1', 'on the second $1 of the month'],
    ['(every hour|hourly),? on the hour', '$1'],
    ['(?:every hour|hourly) at (?::|minute )?([0-5]?\\d)', 'every hour offset by $1 minutes'],
    [
      '(?:at )?(?:minute (\\d\\d?) of|(\\d\\d?) minutes past) (?:every|each|the) hour',
      'every hour offset by $1$2 minutes',
    ],
    ['(?<=\\d )(?<!hour(?:ly)? at \\d+ )o.? ?clock', ''],
    [`${opensTime}(\\d\\d?)[.h]([0-5]\\d)(?! ?${UNIT})( ?[ap]m)?`, '$1:$2$3'],
    [
      `(?:every (morning|afternoon|evening|night)|nightly) at (${clock}(?:${AND}${clock})*)`,
      (all, part = 'night', times) => inPartOfDay(times, part, text)?.replace(/^/, 'every day at ') ?? all,
    ],
    [
      `(${clock}) (?:in the|at) (morning|afternoon|evening|night)`,
      (all, time, part) => inPartOfDay(time, part, text) ?? all,
    ],
    ['(?:every night|nightly)(?= at midnight)', 'every day'],
    [
      '(?:from (?=the ))?(?:the )?(\\d\\d?)(?:st|nd|rd|th)(?: ?- ?| to | through )(?:the )?([12]?\\d|3[01])(?:st|nd|rd|th)',
      (all, first, last) => {
        const days = Array.from({ length: Number(last) - Number(first) + 1 }, (_, i) => ordinal(Number(first) + i));
        return days.length > 0 ? `the ${days.join(', ')}` : all;
      },
    ],
    ['please|sharp|exactly', ''],
    ['of month', 'of the month'],
    [
      `on (?:${day} (${MONTH})|(${MONTH}) ${day})(?!,? \\d{4})`,
      (_, a, b, c, d) => `on the ${ordinal(Number(a ?? d))} of ${b ?? c}`,
    ],
    ['and (?:every|on|at)', 'and'],
    ['midday', 'noon'],
    ['till', 'until'],
    [`${opensTime}(0\\d?|1[3-9]|2[0-3])${endsTime}`, '$1:00'],
    [`${opensTime}([1-9]|1[0-2])${endsTime}`, '$1am', '$1pm'],
    [
      `(?:from )?(${TIME}) ?- ?(${TIME})|between (${TIME}) and (${TIME})`,
      'from $1$3 to $2$4',
      'from $1$3 through $2$4',
    ],
  ];
}

/** The text with the IANA name of the place that it ends in, such as "Tokyo" or "Pacific Time". */
function withZoneName(text: string, position: number): string[] | undefined {
  const rest = text.slice(position).toLowerCase();
  const place = rest.replace(/^in | time$/g, '').replaceAll(' ', '_');
  // These are islands with a zone, but more often holidays.
  if (/^(easter|christmas)$/.test(place)) return undefined;
  // Older engines cannot list their zones.
  const zones = Object.hasOwn(US_ZONES, place)
    ? [US_ZONES[place]]
    : (Intl.supportedValuesOf?.('timeZone') ?? []).filter((zone) => zone.toLowerCase().endsWith(`/${place}`));
  return zones.length > 0 ? zones.map((zone) => `${text.slice(0, position)}in ${zone}`) : undefined;
}

/** The text with a word put right that is one slip away from a word of the grammar. */
function withoutTypo(text: string, position: number): string[] {
  const known = [...KEYWORDS.split(' '), ...WEEKDAY_NAMES, ...MONTH_NAMES].flatMap((word) => [`${word}s`, word]);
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
  const isSwap = a[i] === b[i + 1] && a[i + 1] === b[i] && isSameAfter(2, 2);
  return isSameAfter(1, 0) || isSameAfter(0, 1) || isSameAfter(1, 1) || isSwap;
}
