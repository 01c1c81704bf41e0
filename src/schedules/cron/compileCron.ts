import { readChoice } from '../../base/checks.js';
import { refuse } from '../../base/ScheduleError.js';
import { readLocalTime, type ZoneOptions } from '../../time/LocalTime.js';
import { readSeed } from '../combinators/random.js';
import { CalendarSchedule } from '../kinds/CalendarSchedule.js';
import { type CronFields, CronPattern } from './CronPattern.js';
import { type Dialect, DIALECT_NAMES, type DialectRules, DIALECTS, QUARTZ_NUMBERS, STANDARD } from './dialects.js';
import type { Fail } from './fields.js';
import { readCronFields, ZONE_FIRST } from './readCronFields.js';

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
   * Saturday, and changes nothing else. It cannot go with `dialect`, which brings its own numbers.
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

/** The schedule of clean cron fields or of a macro. `timeZone` takes the place of the option. */
export function compileCron(text: string, timeZone: string | undefined, options: CronOptions): CalendarSchedule {
  return new CalendarSchedule(new CronPattern(readCron(text, options)), readLocalTime(options, timeZone));
}

/** The values that clean cron fields, or a macro, allow. */
export function readCron(text: string, options: CronOptions): CronFields {
  const fail: Fail = (rule) => refuse('cron', text, rule);
  const dialect = readDialect(options);
  const hash = options.hashKey === undefined ? undefined : readSeed('hashKey', options.hashKey);
  return text[0] === '@'
    ? readCronFields(expandMacro(text.toLowerCase(), options.dialect, fail), STANDARD, hash, fail)
    : readCronFields(text, dialect, hash, fail);
}

export function readDialect({ dialect, weekdays }: CronOptions): DialectRules {
  if (dialect === undefined)
    return readChoice('weekdays', weekdays, NUMBERINGS) === 'quartz' ? QUARTZ_NUMBERS : STANDARD;
  if (weekdays !== undefined) refuse('weekdays', weekdays, 'cannot go with dialect');
  return DIALECTS[readChoice('dialect', dialect, DIALECT_NAMES)];
}

function expandMacro(macro: string, dialect: Dialect | undefined, fail: Fail): string {
  if (macro.startsWith('@reboot')) fail('is no time; use the immediate option of wallClockTick');
  const fields =
    MACROS[macro] ??
    fail(`the macros are ${Object.keys(MACROS).join(', ')} and @every 1h, with no command${ZONE_FIRST}`);
  if (dialect !== 'jenkins') return fields;
  // Jenkins spreads jobs over the whole of a macro's period, and over the first three hours for @midnight.
  return macro === '@midnight' ? 'h h(0-2) * * *' : fields.replace(/\w+/g, 'h');
}
