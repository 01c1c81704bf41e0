import { readMs } from '../../time/parseDuration.js';
import type { DurationInput } from '../../time/readDuration.js';
import { DAY, SECOND } from '../../time/units.js';

/** Finds in an error how long, or until when, the server wants no requests. */
export type RetryAfter = (error: unknown) => DurationInput | Date | null | undefined;

type HeaderList = Record<string, unknown> & { get?: (name: string) => unknown };

interface HasHeaders {
  headers?: HeaderList | null;
  response?: HasHeaders | null;
}

/** The length of the ban that an error brings, or `undefined` if it brings none. A ban that is over has length 0. */
export function banOf(error: unknown, now: number, retryAfter: RetryAfter | undefined): number | undefined {
  try {
    const given = retryAfter?.(error);
    const found = !retryAfter || typeof given === 'string' ? (fromHeader(error, now, given as string) ?? given) : given;
    if (found === undefined || found === null) return undefined;
    return Math.max(readMs('retryAfter', found instanceof Date ? found.getTime() - now : found), 0);
  } catch {
    // An error can hold anything that a server sent, and none of it may stop the poll. The backoff still applies.
    return undefined;
  }
}

/** Reads `text` as a `Retry-After` header. By default it is the error's own header, or else that of its response. */
function fromHeader(error: unknown, now: number, text?: string): number | undefined {
  const { headers: own, response } = Object(error) as HasHeaders;
  const headers = header(own, 'retry-after') ? own : (response?.headers ?? own);
  text = text?.trim() ?? header(headers, 'retry-after');
  // A date is on the server's clock, which `Date` shows. The clock here may be hours off.
  const ms = /^\d+(\.\d+)?(,|$)/.test(text)
    ? parseFloat(text) * SECOND
    : httpDate(text) - (httpDate(header(headers, 'date')) || now);
  return Number.isNaN(ms) ? undefined : Math.min(ms, DAY);
}

function header(headers: HasHeaders['headers'], name: string): string {
  const value = headers?.get?.(name) ?? Object.entries(headers ?? {}).find(([key]) => key.toLowerCase() === name)?.[1];
  return String((value as string | number | undefined) ?? '').trim();
}

/** `Date.parse` alone reads "-5" as a day in 2001, and the obsolete form that ends in its year as local time. */
function httpDate(text: string): number {
  return /\d:\d\d:\d\d/.test(text) ? Date.parse(text.replace(/ \d{4}$/, '$& GMT')) : NaN;
}
