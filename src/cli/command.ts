import { ScheduleError } from '../base/ScheduleError.js';
import { weekdayName } from '../schedules/describe/wording.js';
import { describeSchedule, occurrences, parseSchedule } from '../schedules/index.js';
import { SAMPLE_KEY } from './warnings/cronWarnings.js';
import { warningsOf } from './warnings/warningsOf.js';
import { readLocalTime } from '../time/LocalTime.js';
import { formatMoment, readInstant } from '../time/readInstant.js';
import { formatOffset } from '../time/readZone.js';
import { MINUTE } from '../time/units.js';
import type { Zone } from '../time/Zone.js';
import { type Arguments, HELP, readArguments } from './readArguments.js';

export interface Outcome {
  stdout: string;
  stderr: string;
  exitCode: number;
}

/** What the `rxtick` command prints for its arguments, at the time `now`. */
export function command(args: string[], now: number): Outcome {
  try {
    const request = readArguments(args);
    return { stdout: printable(request ? explain(request, now) : HELP.split('\n')), stderr: '', exitCode: 0 };
  } catch (error) {
    if (!(error instanceof ScheduleError)) throw error;
    return { stdout: '', stderr: printable([`rxtick: ${error.message}`]), exitCode: 2 };
  }
}

function explain({ text, timeZone, dialect, after, count, json }: Arguments, now: number): string[] {
  const schedule = parseSchedule(text, { timeZone, dialect, hashKey: SAMPLE_KEY });
  const local = readLocalTime({ timeZone: schedule.timeZone ?? timeZone });
  const start = after === undefined ? now : readInstant('--after', after, () => local);
  const times: number[] = [];
  for (const time of occurrences(schedule, { after: start })) {
    if (times.length === count) break;
    times.push(time);
  }
  const description = describeSchedule(schedule);
  const warnings = warningsOf(schedule, start);
  if (json) return [JSON.stringify({ description, occurrences: times.map((time) => new Date(time)), warnings })];

  const list = times.map((time) => `  ${onTheClock(time, local.zone)}`);
  if (times.length < count)
    list.push(`  It does not occur ${times.length > 0 ? 'again' : `after ${formatMoment(start)}`}.`);
  return [description, ...list, ...warnings.map((warning) => `Warning: ${warning}`)];
}

/** `2027-01-04T09:00:00+01:00  Monday`. ISO 8601 has no way to write the odd offsets of local mean time. */
function onTheClock(instant: number, zone: Zone): string {
  const wall = zone.wallAt(instant);
  const offset = wall - instant;
  const iso = offset % MINUTE || !offset ? formatMoment(instant) : formatMoment(wall, true) + formatOffset(offset);
  return `${iso}  ${weekdayName(new Date(wall).getUTCDay())}`;
}

/** Users' text must not steer the terminal. The escapes are JSON's, so JSON keeps its meaning. */
function printable(lines: string[]): string {
  const escaped = (character: string): string =>
    character.replace(/[^]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
  return lines.map((line) => `${line.replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, escaped)}\n`).join('');
}
