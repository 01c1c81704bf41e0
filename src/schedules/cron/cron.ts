import { checkOptions } from '../../base/checks.js';
import { cleanText } from '../../base/cleanText.js';
import { ZONE_OPTIONS } from '../../time/LocalTime.js';
import { compileCron, type CronOptions } from './compileCron.js';
import { every } from '../kinds/every.js';
import type { StorableSchedule } from '../Schedule.js';
import { readCronText } from '../text/scheduleText.js';
import { storable } from '../text/storable.js';

const OPTIONS = [...ZONE_OPTIONS, 'hashKey', 'weekdays'];

/**
 * The occurrences of a cron expression of 5 fields, 6 (seconds first) or 7 (year last), or of a macro such as `@daily`.
 * A `CRON_TZ=` or `TZ=` prefix takes precedence over `timeZone`.
 *
 * @example
 * const payday = cron('0 9 LW * *', { timeZone: 'Europe/Berlin' }); // the month's last workday
 * payday.next(Date.parse('2027-01-01')); // 2027-01-29T08:00Z
 */
export function cron(expression: string, options: CronOptions = {}): StorableSchedule {
  checkOptions('cron', options, OPTIONS);
  const { gap, fold, hashKey, weekdays = 'standard' } = options;
  const { period, fields, timeZone } = readCronText(cleanText('cron', expression), options);
  if (fields === undefined) return every(period, { timeZone, gap, fold });

  return storable(compileCron(fields, timeZone, options), () => ({
    text: `${weekdays === 'quartz' ? 'Quartz ' : ''}cron "${fields}"${hashKey === undefined ? '' : ` for "${hashKey}"`}`,
    kind: 'cron',
    expression: fields,
    weekdays,
    hashKey,
  }));
}
