import { formatMoment, readMoment } from '../../time/readInstant.js';
import { readZone } from '../../time/readZone.js';
import { DAY } from '../../time/units.js';
import { CronPattern } from '../../schedules/cron/CronPattern.js';
import { HOUR } from '../../schedules/cron/fields.js';
import { type ClockChange, clockChanges } from '../../schedules/describe/clockChanges.js';
import { type ClockRules, FIXED_TIME, FOLLOWS_CLOCK } from '../../schedules/describe/clockRules.js';
import { valuesOf } from '../../schedules/describe/cronValues.js';
import { hasFixedTimes } from '../../schedules/describe/describeEvery.js';
import { cronFieldsOf, type Parts } from '../../schedules/describe/partsOf.js';
import { dateInWords, timeInWords } from '../../schedules/describe/wording.js';
import { atEach } from '../../schedules/kinds/at.js';
import { daily } from '../../schedules/kinds/daily.js';
import { every } from '../../schedules/kinds/every.js';
import type { Schedule } from '../../schedules/Schedule.js';

/** The times that a schedule wants on the clock. In UTC, whose clocks never change, they are its occurrences. */
interface WallTimes extends Schedule, ClockRules {
  timeZone: string;
}

const YEAR = 366 * DAY;
const IN_UTC = { timeZone: 'UTC' };

/** One warning for each clock change in the year from `after` that moves, drops or doubles a time of `leaf`. */
export function clockWarnings(leaf: Parts, whole: Schedule, after: number): string[] {
  const wanted = wallTimesOf(leaf);
  if (!wanted) return [];
  return [...clockChanges(readZone(wanted.timeZone), after + 1, after + YEAR)].flatMap((change) => {
    const { at, isGap, wallFrom, wallTo } = change;
    const wall = wanted.next(wallFrom - 1) ?? Infinity;
    const effect = wall < wallTo && effectOn(wall, change, wanted);
    // What wraps the leaf may leave that night out.
    const isKept = (isGap && wanted.gap === 'skip') || (whole.next(at - 1) ?? Infinity) < at + wallTo - wallFrom;
    if (!effect || !isKept) return [];
    const event = `the clocks in ${wanted.timeZone} ${isGap ? 'skip' : 'repeat'} ${timeInWords(wall)}`;
    return `On ${dateInWords(wall)} ${event}, so that occurrence ${effect}.`;
  });
}

function effectOn(wall: number, { isGap, wallFrom, wallTo }: ClockChange, { gap, fold }: ClockRules): string | false {
  if (!isGap) return fold !== 'first' && (fold === 'both' ? 'comes twice' : 'moves to the second pass');
  return gap === 'skip' ? 'is left out' : `moves to ${timeInWords(gap === 'end' ? wallTo : wall + wallTo - wallFrom)}`;
}

/** It is `undefined` for a schedule that keeps its pace through a clock change, which surprises nobody. */
function wallTimesOf(leaf: Parts): WallTimes | undefined {
  const local = { ...FIXED_TIME, ...IN_UTC, ...leaf.settings };
  const of = (schedule: Schedule): WallTimes => ({ ...local, next: (after) => schedule.next(after) });
  switch (leaf.kind) {
    case 'cron':
    case 'unitCron': {
      const fields = cronFieldsOf(leaf);
      const pattern = new CronPattern(fields);
      const times = of({ next: (after) => pattern.nextWall(after + 1) });
      if (!fields.followsClock) return times;
      return valuesOf(fields.hours, HOUR).length < HOUR.size ? { ...times, ...FOLLOWS_CLOCK } : undefined;
    }
    case 'every': {
      if (!hasFixedTimes(leaf.settings)) return undefined;
      const { period, offset, from } = leaf.settings;
      const start = from === undefined ? undefined : readMoment('from', from);
      const wall = start && (start.isWall ? start.time : readZone(local.timeZone).wallAt(start.time));
      return of(every(period, { ...IN_UTC, offset, from: wall === undefined ? wall : formatMoment(wall, true) }));
    }
    case 'daily':
      return of(daily(leaf.settings.times, { ...IN_UTC, days: leaf.settings.days }));
    case 'at':
      return of(
        atEach(
          leaf.settings.instants.filter((instant) => !instant.endsWith('Z')),
          IN_UTC,
        ),
      );
    default:
      return undefined;
  }
}
