import { checkOptions, readChoice } from '../../base/checks.js';
import { cleanText } from '../../base/cleanText.js';
import { capitalised } from '../../time/calendar.js';
import { ZONE_OPTIONS } from '../../time/LocalTime.js';
import { every } from '../kinds/every.js';
import type { StorableSchedule } from '../Schedule.js';
import { readCronText } from '../text/scheduleText.js';
import { storable } from '../text/storable.js';
import { compileCron, type CronOptions } from './compileCron.js';
import { DIALECT_NAMES } from './dialects.js';
import { withAdvice } from './withAdvice.js';

const OPTIONS = [...ZONE_OPTIONS, 'dialect', 'hashKey', 'weekdays'];

/**
 * Makes a schedule from a cron expression, or from a macro such as `@daily`. An expression has five fields, six with the
 * seconds first, or seven with the year last. A `CRON_TZ=` or `TZ=` prefix takes precedence over `timeZone`.
 *
 * If the text was written for Quartz, Spring, Kubernetes or Jenkins, pass that name as `dialect`.
 *
 * @example
 * const payday = cron('0 9 LW * *', { timeZone: 'Europe/Berlin' }); // the month's last workday
 * payday.next(Date.parse('2027-01-01')); // 2027-01-29T08:00Z
 */
export function cron(expression: string, options: CronOptions = {}): StorableSchedule {
  checkOptions('cron', options, OPTIONS);
  const { gap, fold, dialect, hashKey, weekdays = 'standard' } = options;
  readChoice('dialect', dialect, DIALECT_NAMES);
  const text = cleanText('cron', expression);
  const { period, fields, timeZone } = readCronText(text, options);
  if (fields === undefined) return withAdvice(text, () => every(period, { timeZone, gap, fold }));

  const schedule = withAdvice(fields, (each) => compileCron(each, timeZone, options));
  return storable(schedule, () => {
    const system = dialect ? `${capitalised(dialect)}-dialect ` : weekdays === 'quartz' ? 'Quartz ' : '';
    return {
      text: `${system}cron "${fields}"${hashKey === undefined ? '' : ` for "${hashKey}"`}`,
      kind: 'cron',
      expression: fields,
      // One of the two is always stored, so that no default of whoever opens the JSON can change its meaning.
      ...(dialect ? { dialect } : { weekdays }),
      hashKey,
    };
  });
}
