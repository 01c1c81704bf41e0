import { cleanText } from '../base/cleanText.js';
import { refuse } from '../base/ScheduleError.js';
import { DAY, HOUR, MINUTE, SECOND } from './units.js';

const TIME = /^(\d\d?)(?::(\d\d)(?::(\d\d)(?:\.(\d{1,3}))?)?)? ?(?:([ap])\.? ?m\.?)?$/i;

/** Reads `9:00`, `23:00:03` or `5:30 pm` as milliseconds from midnight. `subject` names the text in an error. */
export function readTimeOfDay(subject: string, text: string): number {
  const fail = (rule: string): never => refuse(subject, text, rule);
  const [, hours, minutes, seconds = '0', fraction = '', half] = TIME.exec(cleanText(subject, text)) ?? [];
  if (!hours || !(minutes ?? half)) fail('write it like "09:00", "23:00:03" or "5:30 pm"');
  let hour = Number(hours);
  if (half) {
    if (hour < 1 || hour > 12) fail(`hour ${hour} is outside 1-12; leave out am and pm for the 24-hour clock`);
    hour = (hour % 12) + (half.toLowerCase() === 'p' ? 12 : 0);
  }
  if (hour > 23) fail(`hour ${hour} is outside 0-23; midnight is "00:00" of the next day`);
  if (Number(minutes) > 59 || Number(seconds) > 59) fail('minutes and seconds are 0-59');
  return hour * HOUR + Number(minutes ?? 0) * MINUTE + Number(seconds) * SECOND + Number(fraction.padEnd(3, '0'));
}

/** Writes milliseconds from midnight as `09:00`, with seconds only if there are any. The day's end is `24:00`. */
export function formatTimeOfDay(time: number): string {
  if (time === DAY) return '24:00';
  return new Date(time)
    .toISOString()
    .slice(11, 23)
    .replace(/(:00)?\.000$/, '');
}
