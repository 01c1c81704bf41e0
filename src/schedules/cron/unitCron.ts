import { checkOptions } from '../../base/checks.js';
import { cleanText } from '../../base/cleanText.js';
import { readLocalTime, ZONE_OPTIONS, type ZoneOptions } from '../../time/LocalTime.js';
import { refuse } from '../../base/ScheduleError.js';
import { CalendarSchedule } from '../kinds/CalendarSchedule.js';
import { CronPattern } from './CronPattern.js';
import { DAY, HOUR, MINUTE, MONTH, readValue, SECOND, WEEKDAY } from './fields.js';
import { readCronFields } from './readCronFields.js';
import type { StorableSchedule } from '../Schedule.js';
import { storable } from '../text/storable.js';

const FIELDS = [SECOND, MINUTE, HOUR, DAY, MONTH, WEEKDAY];
const SUFFIXES = 'smhd';

/**
 * `second minute hour day month weekday`, each `*` or a list, with the optional suffixes `s m h d`. Missing trailing
 * fields are `*`. The day and the weekday must both match.
 *
 * @example
 * unitCron('0s 0,15,30,45m'); // every quarter of an hour
 * unitCron('0s 0m 0h 1d jan wed'); // each New Year that is a Wednesday
 */
export function unitCron(spec: string, options: ZoneOptions = {}): StorableSchedule {
  checkOptions('unitCron', options, ZONE_OPTIONS);
  const fail = (rule: string): never => refuse('unitCron', spec, rule);
  const text = cleanText('unitCron', spec);
  const words = text.toLowerCase().replace(/ ?, ?/g, ',').split(' ');
  if (!text || words.length > FIELDS.length) fail('needs 1 to 6 fields: second minute hour day month weekday');

  const lists = FIELDS.map((field, position) => {
    const terms = (words[position] ?? '*').split(',').map((term) => {
      const [, value = term, suffix] = /^(\*|\d+)([smhd])$/.exec(term) ?? [];
      if (suffix && suffix !== SUFFIXES[position]) {
        fail(`"${term}" stands in the place of the ${field.name}; the order is second minute hour day month weekday`);
      }
      if (field === WEEKDAY && /\d/.test(value)) fail(`weekday "${term}" must be a name such as mon`);
      return value === '*' ? value : readValue(field, value, fail);
    });
    return terms.includes('*') ? '*' : terms.join();
  });

  const fields = { ...readCronFields(lists.join(' '), WEEKDAY, undefined, fail), needsBothDays: true };
  const schedule = new CalendarSchedule(new CronPattern(fields), readLocalTime(options));
  return storable(schedule, () => ({ text: `unitCron "${text}"`, kind: 'unitCron', spec: text }));
}
