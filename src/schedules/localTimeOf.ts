import { type LocalTime, readLocalTime, type ZoneOptions } from '../time/LocalTime.js';
import { refuse } from '../base/ScheduleError.js';
import type { Schedule } from './Schedule.js';

/** The zones of a schedule: several, for a union of schedules in different zones. */
export function zonesOf(schedule: Schedule & { timeZones?: readonly string[] }): readonly string[] {
  return schedule.timeZones ?? (schedule.timeZone === undefined ? [] : [schedule.timeZone]);
}

/** How to read dates that go with a schedule: in the zone given, else in the schedule's, else in the host's. */
export function localTimeOf(schedule: Schedule, options: ZoneOptions = {}): LocalTime {
  if (options.timeZone !== undefined) return readLocalTime(options);
  const zones = zonesOf(schedule);
  if (zones.length > 1) refuse('zones', zones, 'a local date could be in any of them; pass timeZone');
  return readLocalTime(options, zones[0]);
}
