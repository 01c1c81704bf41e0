import { readTimeOfDay } from '../../time/timeOfDay.js';
import { DAY, HOUR } from '../../time/units.js';
import type { Words } from './grammar.js';
import { Misfit } from './Misfit.js';

const HALF_DAY = 12 * HOUR;
const HAS_HALF = /\d ?[ap]\.? ?m\b/i;
/** A time with no leading zero that is also on the 12-hour clock. */
const EITHER_HALF = /^([1-9]|1[0-2]):[\d:.]+$/;

/** Milliseconds from midnight. */
export function readTime(word: string): number {
  return /noon/i.test(word) ? HALF_DAY : /midnight/i.test(word) ? 0 : readTimeOfDay('time', word);
}

/** Times that stand together in `text`. They are on the 24-hour clock, and refused if their neighbours cast doubt on that. */
export function readTimes(words: readonly string[], text: string, mayWrap = false): number[] {
  const times = words.map(readTime);
  const isBesideHalves = words.some((word) => HAS_HALF.test(word));
  words.forEach((word, i) => {
    const [previous = -1, time = 0] = [times[i - 1], times[i]];
    // "9:00 and 5:00" is more often a working day than a night. "22:00 and 6:00" cannot be.
    const goesBack = !mayWrap && time < HALF_DAY && time <= previous && previous <= HALF_DAY + HOUR;
    // In "9:00 and 5:30pm" the first can only be the morning. In "4:00 and 5:30pm" it may share the "pm".
    const later = times.find((_, j) => j > i && !EITHER_HALF.test(words[j]!)) ?? -1;
    const isMorning = time < HALF_DAY && later > time && later <= time + HALF_DAY;
    if (EITHER_HALF.test(word) && (isBesideHalves ? !isMorning : goesBack)) throw eitherHalf(word, text);
  });
  return times;
}

/** The first time in a window, and the first time after it. A window that ends at midnight ends at 24:00. */
export function readWindow({ opens = '', until, closes = '', nextDay }: Words, text: string): [number, number] {
  const [from = 0, to = 0] = readTimes([opens, closes.replace(/^24:00$/, 'midnight')], text, nextDay !== undefined);
  if (nextDay && to > from) throw new Misfit('a window lasts 24 hours at most');
  const isIncluded = until?.toLowerCase() === 'through';
  if (isIncluded && to === from)
    throw new Misfit('a window that opens and closes at one time needs "to", not "through"');
  return [from, isIncluded ? to + 1 : to || DAY];
}

function eitherHalf(word: string, text: string): Misfit {
  const bare = new RegExp(`(?<![\\d:.])${word}(?![\\d:.]| ?[ap]\\.? ?m\\b)`, 'i');
  const repairs = ['am', 'pm'].map((half) => text.replace(bare, `$&${half}`));
  return new Misfit(`${word} needs am or pm here`, repairs);
}
