import { readChoice } from '../../base/checks.js';
import { readLocalTime, type ZoneOptions } from '../../time/LocalTime.js';
import { refuse } from '../../base/ScheduleError.js';
import { CalendarSchedule } from '../kinds/CalendarSchedule.js';
import { readSeed } from '../combinators/random.js';
import { CronPattern } from './CronPattern.js';
import { QUARTZ_WEEKDAY, WEEKDAY } from './fields.js';
import { readCronFields } from './readCronFields.js';

/**
 * The options of `cron`.
 *
 * @example
 * cron('H 3 * * *', { timeZone: 'UTC', hashKey: 'backup' }); // at a minute that is the job's own
 */
export interface CronOptions extends ZoneOptions {
  /** What `H` is hashed from, such as the job's name. */
  hashKey?: string | undefined;
  /** `'standard'` (default) numbers the weekdays 0-7 from Sunday to Sunday; `'quartz'`, 1-7 from Sunday to Saturday. */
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
  const fail = (rule: string): never => refuse('cron', text, rule);
  let fields = text;
  if (text[0] === '@') {
    if (/^@reboot/i.test(text)) fail('is no time; use the immediate option of wallClockTick');
    fields =
      MACROS[text.toLowerCase()] ??
      fail(`the macros are ${Object.keys(MACROS).join(', ')} and @every 1h, with no command`);
  }
  const weekday = readChoice('weekdays', options.weekdays, NUMBERINGS) === 'quartz' ? QUARTZ_WEEKDAY : WEEKDAY;
  const hash = options.hashKey === undefined ? undefined : readSeed('hashKey', options.hashKey);
  return new CalendarSchedule(
    new CronPattern(readCronFields(fields, weekday, hash, fail)),
    readLocalTime(options, timeZone),
  );
}
