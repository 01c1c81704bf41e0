import { Cache } from '../base/Cache.js';
import { isSchedule, type Schedule, type ScheduleJson } from '../schedules/Schedule.js';
import { parseSchedule } from '../schedules/text/parseSchedule.js';
import { readWhen } from '../sources/readWhen.js';
import type { DurationInput } from '../time/readDuration.js';
import { readZone } from '../time/readZone.js';
import type { JobOptions } from './JobOptions.js';

export type When = Schedule | DurationInput | ScheduleJson;

/** Where there is a job for each tenant, most schedules are alike. Those given as short text are made once. */
const shared = /* @__PURE__ */ new Cache<string, Schedule>(1000);
const MAX_SHARED_LENGTH = 200;

/** The group's zone and dialect apply to text and JSON. A finished `Schedule` has its own. */
export function readJobSchedule(name: string, when: When, own: JobOptions, defaults: JobOptions): Schedule {
  if (isSchedule(when)) return readWhen(when, { timeZone: own.timeZone, dialect: own.dialect });
  const { timeZone = defaults.timeZone, dialect = defaults.dialect } = own;
  if (typeof when !== 'string' || when.length > MAX_SHARED_LENGTH) return parseSchedule(when, { timeZone, dialect });
  // An `H` in cron text is hashed from the job's name, as in Jenkins.
  if (dialect === 'jenkins' || /\bh\b/i.test(when)) return parseSchedule(when, { timeZone, dialect, hashKey: name });

  const key = `${readZone(timeZone).name} ${dialect} ${when}`;
  return shared.get(key) ?? shared.keep(key, parseSchedule(when, { timeZone, dialect }));
}
