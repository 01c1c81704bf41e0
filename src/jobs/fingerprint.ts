import { readSeed } from '../schedules/combinators/random.js';
import { nextOf, type Schedule, type StorableSchedule } from '../schedules/Schedule.js';

const SAMPLE_SIZE = 50;

/**
 * Short text that tells one schedule from another. It is stored, so it can never change. It is a hash of the schedule's
 * JSON or, for a schedule that holds code, of its first occurrences after `since`.
 */
export function fingerprint(schedule: Schedule, since: number): string {
  const text = jsonOf(schedule) ?? sampleOf(schedule, since);
  return [text, `${text.length}${text}`].map((each) => (readSeed('schedule', each) >>> 0).toString(36)).join('-');
}

export function isSameSchedule(a: Schedule, b: Schedule, now: number): boolean {
  return a === b || fingerprint(a, now) === fingerprint(b, now);
}

function jsonOf(schedule: Schedule & Partial<StorableSchedule>): string | undefined {
  try {
    return schedule.toJSON && JSON.stringify(schedule);
  } catch {
    return undefined;
  }
}

function sampleOf(schedule: Schedule, since: number): string {
  const times = [since];
  try {
    for (let time; times.length <= SAMPLE_SIZE && (time = nextOf(schedule, times.at(-1)!)) !== undefined;)
      times.push(time);
  } catch {
    // The job's ticks report a schedule that throws. It must still be possible to replace it.
  }
  return times.slice(1).join();
}
