import type { Duration } from 'date-fns';
import { isRecord } from '../base/checks.js';
import { cleanText } from '../base/cleanText.js';
import { refuse } from '../base/ScheduleError.js';
import { DAY, HOUR, MINUTE, SECOND, WEEK } from './units.js';

/**
 * A duration is a number of milliseconds, text, or a date-fns `Duration`.
 *
 * @example
 * const same: DurationInput[] = [90_000, '1m30s', '90 seconds', 'PT90S', { seconds: 90 }];
 */
export type DurationInput = number | string | Duration;

/** A duration as it was written. The calendar tells `1d` from `24h`, and `1w` from `7d`. */
export interface DurationParts {
  months: number;
  weeks: number;
  days: number;
  ms: number;
}

type Unit = readonly [names: RegExp, part: keyof DurationParts, size: number];

const UNITS: readonly Unit[] = [
  [/^(s|secs?|seconds?)$/, 'ms', SECOND],
  [/^(m|mins?|minutes?)$/, 'ms', MINUTE],
  [/^(h|hrs?|hours?)$/, 'ms', HOUR],
  [/^(ms|msecs?|millis|milliseconds?)$/, 'ms', 1],
  [/^(d|days?)$/, 'days', 1],
  [/^(w|wks?|weeks?)$/, 'weeks', 1],
  [/^(mos?|months?)$/, 'months', 1],
  [/^(y|yrs?|years?)$/, 'months', 12],
  [/^([uµμ]s|microseconds?)$/, 'ms', 1e-3],
  [/^(ns|nanoseconds?)$/, 'ms', 1e-6],
];

const TERM = /(\d+(?:\.\d*)?|\.\d+) ?([a-zµμ]+)(?:,? and |, | |$|(?=[\d.]))/giy;
const ISO = /^p(?=.)((?:[\d.,]+[ymwd])*)(?:t((?:[\d.,]+[hms])+))?$/i;

/** Reads any `DurationInput`. `subject` names it in an error. */
export function readDuration(subject: string, input: DurationInput): DurationParts {
  const fail = (rule: string): never => refuse(subject, input, rule);
  const parts = { months: 0, weeks: 0, days: 0, ms: 0 };
  const add = (amount: unknown, name: string): void => {
    const [, part, size] =
      UNITS.find(([names]) => names.test(name)) ?? fail(`unit "${name}" is unknown; use ms, s, m, h, d or w`);
    parts[part] += typeof amount === 'number' ? amount * size : NaN;
  };

  if (typeof input === 'number') parts.ms = input;
  else if (typeof input === 'string') readText(cleanText(subject, input), add, fail);
  else if (isRecord(input)) Object.entries(input).forEach(([name, amount = 0]) => add(amount, name));
  else fail('must be milliseconds, text such as "1h30m", or { minutes: 5 }');

  if (!(Math.abs(fixedLength(parts) + parts.months * 31 * DAY) <= Number.MAX_SAFE_INTEGER)) {
    fail('must be a finite number, below 285,000 years');
  }
  return parts;
}

/** Milliseconds in all but the months. Rounding to the nanosecond makes `1.1s` 1100 and not 1100.0000000000002. */
export function fixedLength({ weeks, days, ms }: DurationParts): number {
  const total = weeks * WEEK + days * DAY + ms;
  return Number.isInteger(total) ? total : Number(total.toFixed(6));
}

function readText(text: string, add: (amount: number, unit: string) => void, fail: (rule: string) => never): void {
  const sign = text.startsWith('-') ? -1 : 1;
  let terms = text.replace(/^[+-] ?/, '');
  if (/^[\d.]*\d$/.test(terms)) {
    if (Number(terms) === 0) return;
    fail(`has no unit; write "${text}s" or "${text}ms"`);
  }

  const [iso, date = '', time = ''] = ISO.exec(terms) ?? [];
  if (iso) terms = (date.replace(/m/gi, 'mo') + time).replaceAll(',', '.').toLowerCase();
  // Beside hours or seconds, a capital M can only be minutes.
  if (/\d ?M(?![a-zA-Z])/.test(terms) && !/\d ?[hs]/i.test(terms))
    fail('"M" may be minutes or months; write "min" or "months"');
  if (/\d,\d/.test(terms)) fail('a comma in a number is ambiguous; write "1.5s" or "1500ms"');

  let read = 0;
  for (const [term, amount, unit] of terms.matchAll(TERM)) {
    add(sign * Number(amount), unit!.toLowerCase());
    read += term.length;
  }
  if (read === 0 || read < terms.length) fail('is not a duration; write it like "1h30m", "90 seconds" or "PT5M"');
}
