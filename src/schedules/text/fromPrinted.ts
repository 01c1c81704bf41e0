import { cleanText } from '../../base/cleanText.js';
import { refuse } from '../../base/ScheduleError.js';
import type { ZoneOptions } from '../../time/LocalTime.js';
import { between } from '../combinators/between.js';
import { during } from '../combinators/during.js';
import { exceptDays } from '../combinators/exceptDays.js';
import type { CronOptions } from '../cron/compileCron.js';
import { cron } from '../cron/cron.js';
import { unitCron } from '../cron/unitCron.js';
import { atEach } from '../kinds/at.js';
import type { StorableSchedule } from '../Schedule.js';
import type { ScheduleOptions } from './scheduleText.js';

const INCOMPLETE = /^union of \(|, jittered by |, except where | and \d+ more\b/i;
const WINDOW = /^(.+), during ([\d:.]+)-([\d:.]+)(?: on ([a-z, ]+))? in (\S+)$/i;
const EXCEPTIONS = /^(.+), except (?:no days|([\d, -]+)) in (\S+)$/i;
const BOUNDS = /^(.+?)(?=, (?:from|until) )(?:, from (\d\S+z))?(?:, until (\d\S+z))?$/i;
const LOCAL_TIME = /^(.*?)(?: in ([^ ,"]+))?(?:, gap (\w+))?(?:, fold (\w+))?$/i;
const CRON =
  /^(?:(quartz )|(\w+)-dialect )?(unit)?cron ["\u201c']([^"\u201d']+)["\u201d'](?: for ["\u201c](.*)["\u201d])?$/i;
const INSTANTS = /^at (?:no time$|(\d{4}-\d\d-\d\d.*))/i;

/**
 * Reads what `toString` gives, except for `every` and `daily`, whose text is English. For other input it gives
 * `undefined`. `parse` reads the schedule that a combinator wraps.
 */
export function fromPrinted(
  input: string,
  options: ScheduleOptions,
  parse: (text: string, options: ScheduleOptions) => StorableSchedule,
): StorableSchedule | undefined {
  const text = cleanText('schedule', input);
  if (INCOMPLETE.test(text)) refuse('schedule', text, 'leaves out a part; pass the JSON of the schedule instead');
  // Cleaning the text may change a key, and with it the hash.
  const rawKey = /" for "([^]*)" in /.exec(input)?.[1];
  const inner = (found: string[]): StorableSchedule =>
    parse(rawKey === undefined ? found[1]! : found[1]!.replace(/(?<=" for ").*(?=" in )/, () => rawKey), options);

  const window = WINDOW.exec(text);
  if (window) return during(inner(window), { from: window[2], to: window[3], days: window[4], timeZone: window[5] });
  const exceptions = EXCEPTIONS.exec(text);
  if (exceptions) return exceptDays(inner(exceptions), exceptions[2]?.split(',') ?? [], { timeZone: exceptions[3] });
  const bounds = BOUNDS.exec(text);
  if (bounds) return between(inner(bounds), { start: bounds[2]?.toUpperCase(), end: bounds[3]?.toUpperCase() });
  return fromPlain(text, rawKey, options);
}

function fromPlain(text: string, rawKey: string | undefined, options: ScheduleOptions): StorableSchedule | undefined {
  const [, body = '', timeZone = options.timeZone, gap = options.gap, fold = options.fold] = LOCAL_TIME.exec(text)!;
  const [isCron, hasQuartzWeekdays, dialect, isUnitCron, fields = '', key] = CRON.exec(body) ?? [];
  const [isList, instants] = INSTANTS.exec(body) ?? [];
  if (!isCron && !isList) return undefined;

  if (options.offset !== undefined) refuse('offset', options.offset, 'moves a period; change the time in the text');
  const local = { timeZone, gap: gap?.toLowerCase(), fold: fold?.toLowerCase() } as ZoneOptions;
  if (isList) return atEach(instants?.toUpperCase().split(/,| AND /) ?? [], local);
  if (isUnitCron) return unitCron(fields, local);
  // The text names its own system, so the options `dialect` and `weekdays` do not apply.
  const system = { dialect: dialect?.toLowerCase(), weekdays: hasQuartzWeekdays && 'quartz' } as CronOptions;
  return cron(fields, { ...local, ...system, hashKey: rawKey ?? key ?? options.hashKey });
}
