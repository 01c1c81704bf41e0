import { aligned, readOffset } from '../schedules/kinds/aligned.js';
import { compileCron } from '../schedules/cron/compileCron.js';
import { isSchedule, type Schedule } from '../schedules/Schedule.js';
import { readScheduleText, SCHEDULE_OPTIONS, type ScheduleOptions } from '../schedules/text/scheduleText.js';
import { readStep } from '../schedules/kinds/Step.js';
import { Cache } from '../base/Cache.js';
import { readLocalTime } from '../time/LocalTime.js';
import type { DurationInput } from '../time/readDuration.js';
import { isDate } from '../time/readIsoInstant.js';
import { readZone } from '../time/readZone.js';
import { refuse } from '../base/ScheduleError.js';
import type { Zone } from '../time/Zone.js';

const MAX_SHARED_IN_ZONE = 100;
const sharedIn = new WeakMap<Zone, Cache<string, Schedule>>();

/** The schedule that a source's `when` stands for. What would tick at other times than meant, or never, is refused. */
export function readWhen(when: Schedule | DurationInput, options: ScheduleOptions): Schedule {
  if (isDate(when)) refuse('when', when, 'is not a schedule; for one tick at that time, use at(date)');
  if (!isSchedule(when)) return readShared(when, options);

  // A zone that the schedule does not contradict is still of use, to read `since` in.
  const { timeZone } = options;
  const changesZone = timeZone !== undefined && readZone(timeZone).name !== readZone(when.timeZone ?? timeZone).name;
  const name = changesZone ? 'timeZone' : optionBesidesZone(options);
  return name
    ? refuse(name, options[name], 'cannot change a finished Schedule; pass it to the function that makes the schedule')
    : when;
}

function optionBesidesZone(options: ScheduleOptions): keyof ScheduleOptions | undefined {
  for (const name of SCHEDULE_OPTIONS as (keyof ScheduleOptions)[]) {
    if (name !== 'timeZone' && options[name] !== undefined) return name;
  }
  return undefined;
}

/** Where there is a schedule for each tenant, most are alike. Those with nothing but text and a zone are made once. */
function readShared(when: DurationInput, options: ScheduleOptions): Schedule {
  if (typeof when !== 'string' || optionBesidesZone(options)) return compile(when, options);

  const zone = readZone(options.timeZone);
  let shared = sharedIn.get(zone);
  if (!shared) sharedIn.set(zone, (shared = new Cache(MAX_SHARED_IN_ZONE)));
  return shared.get(when) ?? shared.keep(when, compile(when, options));
}

function compile(when: DurationInput, options: ScheduleOptions): Schedule {
  const { period, fields, timeZone } = readScheduleText(when, options);
  if (fields === undefined)
    return aligned(readStep(period), readOffset(options.offset), readLocalTime(options, timeZone));
  const schedule = compileCron(fields, timeZone, options);
  return schedule.pattern.nextWall(0) < Infinity
    ? schedule
    : refuse('cron', when, 'can never match; check the day against the month');
}
