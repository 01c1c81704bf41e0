import { cleanText } from '../../base/cleanText.js';
import { refuse } from '../../base/ScheduleError.js';
import type { ZoneOptions } from '../../time/LocalTime.js';
import { cron } from '../cron/cron.js';
import type { Fail } from '../cron/fields.js';
import { at } from '../kinds/at.js';
import { every } from '../kinds/every.js';
import type { StorableSchedule } from '../Schedule.js';
import { type ScheduleOptions, splitZonePrefix } from './scheduleText.js';

const CALL = /^(cron|rate|at) ?\( ?(.*?) ?(\)?)$/i;
const NOT_CRONTAB = '. AWS numbers the weekdays 1-7 from Sunday, so pass crontab text without cron()';
const RATE = /^0*[1-9]\d* ?(minute|hour|day)s?$/i;

/**
 * Reads AWS's `cron(…)`, `rate(…)` and `at(…)`, in UTC unless a zone is given. For other input it gives `undefined`.
 * The text names its own system, so the options `dialect` and `weekdays` do not apply.
 */
export function fromAwsText(input: unknown, options: ScheduleOptions): StorableSchedule | undefined {
  if (typeof input !== 'string') return undefined;
  const [text, timeZone = options.timeZone ?? 'UTC'] = splitZonePrefix(cleanText('schedule', input));
  const [, name, argument = '', bracket] = CALL.exec(text) ?? [];
  // AWS has no quotes. With them it is code, such as a Jenkinsfile, whose weekdays have other numbers.
  if (!name || /^cron ?\( ?["'\u2018\u201c]/i.test(text)) return undefined;

  const fail: Fail = (rule) => refuse('AWS schedule', input, rule);
  if (!bracket || /[()]/.test(argument)) fail('must end with its one ")"; a zone goes in the timeZone option');
  const { gap, fold, offset } = options;
  const zone = { timeZone, gap, fold };
  if (/rate/i.test(name)) {
    if (!RATE.test(argument)) fail('needs a whole number of minutes, hours or days, such as rate(5 minutes)');
    return every(argument, { ...zone, offset });
  }
  if (offset !== undefined) fail('offset moves a period; change the time in the text');
  return /at/i.test(name) ? at(argument, zone) : fromCron(argument, zone, fail);
}

/** AWS has Quartz's fields, without the seconds and with the year. Systems Manager allows the seconds too. */
function fromCron(text: string, zone: ZoneOptions, fail: Fail): StorableSchedule {
  const words = text.replace(/ ?, ?/g, ',').split(' ');
  if (words.length !== 6 && words.length !== 7) {
    fail(`needs 6 fields (minute hour day month weekday year); it has ${text ? words.length : 0}${NOT_CRONTAB}`);
  }
  const [day, , weekday, year] = words.slice(-4);
  if (year === '?' || (day !== '?' && weekday !== '?')) {
    fail(`needs a ? for the day or for the weekday; the fields are minute hour day month weekday year${NOT_CRONTAB}`);
  }
  // Quartz ignores such a step, and AWS does not say what it does.
  if (/[a-z]{3}\/\d/i.test(text)) fail('a step after a name has no sure meaning; list the names');
  return cron((words.length === 6 ? ['0', ...words] : words).join(' '), { ...zone, dialect: 'quartz' });
}
