import { readTimeOfDay } from '../../time/timeOfDay.js';
import { DAY, HOUR } from '../../time/units.js';
import { Misfit } from './Misfit.js';

const HALF_DAY = 12 * HOUR;
const HAS_HALF = /\d ?[ap]\.? ?m\b/i;
/** A time with no leading zero that is also on the 12-hour clock. */
const EITHER_HALF = /^([1-9]|1[0-2]):[\d:.]+$/;

/** Milliseconds from midnight. */
export function readTime(word: string): number {
  return /noon/i.test(word) ? HALF_DAY : /midnight/i.test(word) ? 0 : readTimeOfDay('time', word);
}

/** Times that stand together in `text`. They are on the 24-hour clock unless their neighbours suggest otherwise. */
export function readTimes(words: readonly string[], text: string): number[] {
  const times = words.map(readTime);
  if (!words.some((word) => HAS_HALF.test(word))) return times;
  words.forEach((word, i) => {
    // In "9:00 and 5:30pm" the first can only be the morning. In "4:00 and 5:30pm" it may share the "pm".
    const later = times.slice(i + 1).find((_, j) => !EITHER_HALF.test(words[i + 1 + j]!)) ?? -1;
    const isMorning = later > times[i]! && later <= times[i]! + HALF_DAY && times[i]! < HALF_DAY;
    if (EITHER_HALF.test(word) && !isMorning) throw eitherHalf(word, text);
  });
  return times;
}

/** The two ends of a window. One that ends at midnight ends at 24:00. */
export function readWindow(fromWord: string, toWord: string, text: string, isOvernight: boolean): [number, number] {
  const [from = 0, to = 0] = readTimes([fromWord, toWord.replace(/^24:00$/, 'midnight')], text);
  // "From 9:00 to 5:00" is more often a working day than a night, and "from 22:00 to 6:00" cannot be.
  const couldBeAfternoon = EITHER_HALF.test(toWord) && to <= from && to + HALF_DAY > from;
  if (couldBeAfternoon && !isOvernight) throw eitherHalf(toWord, text, ' ');
  if (isOvernight && to > from) throw new Misfit('a window lasts 24 hours at most');
  return [from, to || DAY];
}

function eitherHalf(word: string, text: string, before = ''): Misfit {
  const bare = new RegExp(String.raw`(?<!from|[\d:.])${before}${word}(?![\d:.]| ?[ap]\.? ?m\b)`, 'i');
  const repairs = ['am', 'pm'].map((half) => text.replace(bare, `$&${half}`));
  return new Misfit(`${word} could be in the morning or after noon`, repairs);
}
