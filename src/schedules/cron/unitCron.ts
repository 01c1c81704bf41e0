import { checkOptions } from '../../base/checks.js';
import { cleanText } from '../../base/cleanText.js';
import { readLocalTime, ZONE_OPTIONS, type ZoneOptions } from '../../time/LocalTime.js';
import { refuse } from '../../base/ScheduleError.js';
import { CalendarSchedule } from '../kinds/CalendarSchedule.js';
import { type CronFields, CronPattern } from './CronPattern.js';
import { STANDARD } from './dialects.js';
import { DAY, HOUR, MINUTE, MONTH, readValue, SECOND, WEEKDAY } from './fields.js';
import { readCronFields } from './readCronFields.js';
import type { StorableSchedule } from '../Schedule.js';
import { storable } from '../text/storable.js';

const FIELDS = [SECOND, MINUTE, HOUR, DAY, MONTH, WEEKDAY];
const SUFFIXES = 'smhd';

/**
 * Makes a schedule from the fields `second minute hour day month weekday`. Each field is `*` or a list, and may have the
 * suffix `s`, `m`, `h` or `d`. Fields that are missing at the end are `*`. The day and the weekday must both match.
 *
 * @example
 * unitCron('0s 0,15,30,45m'); // every quarter of an hour
 * unitCron('0s 0m 0h 1d jan wed'); // each New Year that is a Wednesday
 */
export function unitCron(spec: string, options: ZoneOptions = {}): StorableSchedule {
  checkOptions('unitCron', options, ZONE_OPTIONS);
  const schedule = new CalendarSchedule(new CronPattern(readUnitCron(spec)), readLocalTime(options));
  const text = cleanText('unitCron', spec);
  return storable(schedule, () => ({ text: `unitCron "${text}"`, kind: 'unitCron', spec: text }));
}

/** The values that the fields of a `unitCron` allow. */
export function readUnitCron(spec: string): CronFields {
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

  return { ...readCronFields(lists.join(' '), STANDARD, undefined, fail), needsBothDays: true };
}
