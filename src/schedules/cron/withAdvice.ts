// Errors that rewrite the user's text. They are apart from the reader, so that `wallClockTick`'s bundle does not hold them.
import { refuse } from '../../base/ScheduleError.js';
import { readZone } from '../../time/readZone.js';

const IANA_NAME =
  /^(africa|america|antarctica|arctic|asia|atlantic|australia|brazil|canada|etc|europe|indian|pacific|us)\/[a-z]/i;
const OFFSET = /^(utc|gmt)([+-][\d:]+)?$|^z$|^[+-]\d\d:?\d\d$/i;
const ABBREVIATION = /^(?!SAT|OCT)[A-Z]{2,3}T$/;
const PERIOD = /^\d[\d.]* ?[a-z]+( ?[\d.]+ ?[a-z]+)*$/i;
const LAST_WORD = /^(.+?) (?:in |(?:cron_)?tz=)?[([]?([^ ()[\]=]+)[)\]]?$/i;
/** Two or more lines of five fields, as Jenkins and crontab take them. Cleaning has made each line break a space. */
const SEVERAL_LINES = /^[\d*h]\S*( \S+){4}( [\d*h]\S*( [\d*h?]\S*){2}( \S+){2})+$/i;
/** Five fields and a year. AWS has a ? for the day or the weekday, so this is not from there. */
const YEAR_AS_SIXTH = /^([^ ?]+ ){5}\d{4}\S*$/;

/** Calls `read`, which reads the clean cron `text`. If that fails on a known mistake, the error gives the remedy. */
export function withAdvice<T>(text: string, read: (text: string) => T): T {
  try {
    return read(text);
  } catch (error) {
    const [, fields = '', last = ''] = LAST_WORD.exec(text) ?? [];
    if ([IANA_NAME, OFFSET, ABBREVIATION].some((form) => form.test(last))) {
      const fault = faultOf(() => readZone(last));
      if (fault) refuse('cron', text, `a zone goes first, after CRON_TZ=, and this one is refused: ${fault}`);
      const every = PERIOD.test(fields) ? '@every ' : '';
      refuse('cron', text, `a zone goes first; write "CRON_TZ=${last} ${every}${fields}"`);
    }
    if (PERIOD.test(text)) refuse('cron', text, `is a period; in cron text, write the period as "@every ${text}"`);
    if (SEVERAL_LINES.test(text)) refuse('cron', text, 'holds several lines; pass a cron of each line to union');
    if (YEAR_AS_SIXTH.test(text)) {
      const remedy = faultOf(() => read(`0 ${text}`)) ?? `write the fields as "0 ${text}"`;
      refuse('cron', text, `a year is the seventh field, with the seconds first; ${remedy}`);
    }
    throw error;
  }
}

function faultOf(read: () => unknown): string | undefined {
  try {
    read();
    return undefined;
  } catch (error) {
    return (error as Error).message;
  }
}
