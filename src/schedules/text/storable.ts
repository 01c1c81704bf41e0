import type { LocalTime } from '../../time/LocalTime.js';
import type { CalendarSchedule } from '../kinds/CalendarSchedule.js';
import { FORMAT_VERSION, type ScheduleJson, type StorableSchedule } from '../Schedule.js';

/** What a schedule was made from: in words, and as the fields of its JSON. */
type Origin = () => { text: string; kind: string; [field: string]: unknown };

/** Gives a calendar schedule its text and its JSON. */
export function storable(schedule: CalendarSchedule, origin: Origin): StorableSchedule {
  return new Storable(schedule, origin);
}

/** `in Europe/Berlin`, followed by the rules for gaps and folds where they are not the defaults. */
export function formatLocalTime({ zone, gap, fold }: LocalTime): string {
  return `in ${zone.name}${gap === 'end' ? '' : `, gap ${gap}`}${fold === 'first' ? '' : `, fold ${fold}`}`;
}

class Storable implements StorableSchedule {
  constructor(
    private readonly schedule: CalendarSchedule,
    private readonly origin: Origin,
  ) {}

  get timeZone(): string {
    return this.schedule.timeZone;
  }

  next(after: number): number | undefined {
    return this.schedule.next(after);
  }

  toString(): string {
    return `${this.origin().text} ${formatLocalTime(this.schedule)}`;
  }

  toJSON(): ScheduleJson {
    const { timeZone, gap, fold } = this.schedule;
    const fields = Object.entries(this.origin()).filter(([name, value]) => name !== 'text' && value !== undefined);
    return { version: FORMAT_VERSION, ...(Object.fromEntries(fields) as { kind: string }), timeZone, gap, fold };
  }
}
