import { readChoice } from '../../base/checks.js';
import { refuse } from '../../base/ScheduleError.js';
import { readLocalTime, type ZoneOptions } from '../../time/LocalTime.js';
import { readSeed } from '../combinators/random.js';
import { CalendarSchedule } from '../kinds/CalendarSchedule.js';
import { type CronFields, CronPattern } from './CronPattern.js';
import { type Dialect, DIALECT_NAMES, type DialectRules, DIALECTS, QUARTZ_NUMBERS, STANDARD } from './dialects.js';
import type { Fail } from './fields.js';
import { readCronFields } from './readCronFields.js';

/**
 * The options of `cron`.
 *
 * @example
 * cron('H 3 * * *', { timeZone: 'UTC', hashKey: 'backup' }); // at a minute that is the job's own
 */
export interface CronOptions extends ZoneOptions {
  /** The system that the text was written for. By default, the text is read as crontab reads it. */
  dialect?: Dialect | undefined;
  /** The text that `H` is hashed from, such as the job's name. */
  hashKey?: string | undefined;
  /**
   * `'standard'` (default) numbers the weekdays 0-7 from Sunday to Sunday. `'quartz'` numbers them 1-7 from Sunday to
   * Saturday, and changes nothing else. A `dialect` brings its own numbers.
   */
  weekdays?: 'standard' | 'quartz' | undefined;
}

const NUMBERINGS = ['standard', 'quartz'] as const;
const MACROS: Record<string, string> = {
  '@yearly': '0 0 1 1 *',
  '@annually': '0 0 1 1 *',
  '@monthly': '0 0 1 * *',
  '@weekly': '0 0 * * sun',
  '@daily': '0 0 * * *',
  '@midnight': '0 0 * * *',
  '@hourly': '0 * * * *',
};
/** An IANA name, an abbreviation or an offset that follows the fields. `sat` and `oct` are fields. */
const ZONE_AT_END =
  /^(.+?) (?:in |\w*tz=)?\(?((?:a[fmnrstu]|eu|in|pa|etc|us)[a-z]*\/[a-z][^ )]*|(?:utc|gmt)[^ )]*|(?!sat|oct)[a-z]{2,3}t|[+-]\d\d:\d\d)\)?$/i;

/** The schedule of clean cron fields or of a macro. `timeZone` takes the place of the option. */
export function compileCron(text: string, timeZone: string | undefined, options: CronOptions): CalendarSchedule {
  return new CalendarSchedule(new CronPattern(readCron(text, options)), readLocalTime(options, timeZone));
}

/** The values that clean cron fields, or a macro, allow. */
export function readCron(text: string, options: CronOptions): CronFields {
  const fail = (rule: string): never => {
    // Whatever rule the zone broke as a field, the advice for that rule would drop it.
    const [, fields, zone] = ZONE_AT_END.exec(text) ?? [];
    return refuse('cron', text, zone ? `a zone comes first; write "CRON_TZ=${zone} ${fields}"` : rule);
  };
  const dialect = readDialect(options);
  const hash = options.hashKey === undefined ? undefined : readSeed('hashKey', options.hashKey);
  return text[0] === '@'
    ? readCronFields(expandMacro(text.toLowerCase(), options.dialect, fail), STANDARD, hash, fail)
    : readCronFields(text, dialect, hash, fail);
}

function readDialect({ dialect, weekdays }: CronOptions): DialectRules {
  const numbering = readChoice('weekdays', weekdays, NUMBERINGS) === 'quartz' ? QUARTZ_NUMBERS : STANDARD;
  if (dialect === undefined) return numbering;
  const rules = DIALECTS[readChoice('dialect', dialect, DIALECT_NAMES)];
  if (weekdays && numbering.weekday.min !== rules.weekday.min) refuse('weekdays', weekdays, 'contradicts the dialect');
  return rules;
}

function expandMacro(macro: string, dialect: Dialect | undefined, fail: Fail): string {
  if (macro.startsWith('@reboot')) fail('is no time; use the immediate option of wallClockTick');
  const fields =
    MACROS[macro] ?? fail(`the macros are ${Object.keys(MACROS).join(', ')} and @every 1h, with no command`);
  if (dialect !== 'jenkins') return fields;
  // Jenkins spreads jobs over the whole of a macro's period, and over the first three hours for @midnight.
  return macro === '@midnight' ? 'h h(0-2) * * *' : fields.replace(/\w+/g, 'h');
}
