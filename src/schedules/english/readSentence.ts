import { sortedSet } from '../../base/lists.js';
import type { Fold, Gap, ZoneOptions } from '../../time/LocalTime.js';
import { FOLD_WORDS, GAP_WORDS } from '../describe/clockRules.js';
import { readStep, type Step } from '../kinds/Step.js';
import type { Words } from './grammar.js';
import { type Dates, itemsOf, readDates, readWeekdayList } from './readDates.js';
import { readTimes } from './readTimes.js';
import { readWords } from './readWords.js';

/** A sentence, with the values of its clauses read. */
export interface Sentence {
  text: string;
  words: Words;
  /** The rules for gaps and folds that the sentence itself gives. */
  said: ZoneOptions;
  /** Its zone and rules, filled in from the options. */
  local: ZoneOptions;
  period: Period | undefined;
  times: number[] | undefined;
  weekdays: number[] | undefined;
  dates: Dates | undefined;
}

export interface Period extends Step {
  text: string;
}

export function readSentence(text: string, options: ZoneOptions): Sentence {
  const words = readWords(text);
  const dateList = words.dateList ?? words.bareDateList;
  const gap = ruleOf(words.gapRule, words.gapWords, GAP_WORDS) as Gap | undefined;
  const fold = ruleOf(words.foldRule, words.foldWords, FOLD_WORDS) as Fold | undefined;
  return {
    text,
    words,
    said: { gap, fold },
    local: { timeZone: words.zoneName ?? options.timeZone, gap: gap ?? options.gap, fold: fold ?? options.fold },
    period: words.period ? readPeriod(words) : undefined,
    times: words.timeList ? sortedSet(readTimes(itemsOf(words.timeList), text)) : undefined,
    weekdays: words.weekdayList ? readWeekdayList(words.weekdayList) : undefined,
    dates: dateList ? readDates(dateList, words.monthList) : undefined,
  };
}

/** `toString` gives a rule by its name, and `describeSchedule` in words. */
function ruleOf(
  name: string | undefined,
  said: string | undefined,
  inWords: Record<string, string>,
): string | undefined {
  return name?.toLowerCase() ?? Object.keys(inWords).find((rule) => inWords[rule] === said?.toLowerCase());
}

function readPeriod({ period = '', duration, unit, adverb }: Words): Period {
  // "5M" may be months, but not in text that is all capitals.
  const text = (/[a-z]/.test(period) ? duration : duration?.toLowerCase()) ?? `1 ${unit ?? adverb ?? 'year'}`;
  return { text, ...readStep(text) };
}
