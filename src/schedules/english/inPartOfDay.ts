import { WEEKDAY } from './grammar.js';

/** The first hour of each part of the day, and the first after it. Hours from 24 on are past midnight. */
const HOURS: Record<string, [number, number]> = {
  morning: [0, 12],
  afternoon: [12, 19],
  evening: [16, 25],
  night: [18, 30],
};
const NAMES_A_DAY = new RegExp(`\\b${WEEKDAY}\\b|week|month|year|\\d(st|nd|rd|th)\\b`, 'i');

/**
 * Gives each of `times` the am or pm that puts it in that part of the day. It gives `undefined` if one does not fit, or
 * if it is past midnight and `sentence` names a day, since Friday night at 1 is on Saturday.
 */
export function inPartOfDay(times: string, part: string, sentence: string): string | undefined {
  const [first, end] = HOURS[part.toLowerCase()]!;
  const limit = NAMES_A_DAY.test(sentence) ? Math.min(end, 24) : end;
  let fits = true;
  const placed = times.replace(/(\d+)(:\d\d)?(?: ?([ap])m)?/gi, (_, digits: string, minutes = '', half?: string) => {
    const written = Number(digits);
    const early = written % 12;
    const isLate = written > 12 || half?.toLowerCase() === 'p';
    const readings = isLate
      ? [early + 12]
      : half || written === 0
        ? [early, early + 24]
        : [early, early + 12, early + 24];
    const hour = readings.find((each) => written < 24 && each >= first && each < limit);
    fits &&= hour !== undefined;
    return `${early || 12}${minutes}${hour === early + 12 ? 'pm' : 'am'}`;
  });
  return fits ? placed : undefined;
}
