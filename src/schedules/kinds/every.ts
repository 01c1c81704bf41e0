import { checkOptions } from '../../base/checks.js';
import { formatDuration, formatUpTo } from '../../time/formatDuration.js';
import { readLocalTime, ZONE_OPTIONS, type ZoneOptions } from '../../time/LocalTime.js';
import type { DurationInput } from '../../time/readDuration.js';
import { formatMoment, type InstantInput, readInstant, readMoment } from '../../time/readInstant.js';
import { refuse } from '../../base/ScheduleError.js';
import { DAY, HOUR, WEEK } from '../../time/units.js';
import { aligned, readOffset } from './aligned.js';
import { countedFrom } from './countedFrom.js';
import type { StorableSchedule } from '../Schedule.js';
import { readStep, type Step } from './Step.js';
import { storable } from '../text/storable.js';

/**
 * The options of `every`. `offset` and `from` exclude each other.
 *
 * @example
 * every('2w', { from: '2027-01-08T09:00', timeZone: 'America/Chicago' }); // every other Friday
 */
export interface EveryOptions extends ZoneOptions {
  /** Moves every occurrence later by this much, or earlier if negative. */
  offset?: DurationInput | undefined;
  /** Counts from this instant, past or future, which is the first occurrence. */
  from?: InstantInput | undefined;
}

const OPTIONS = [...ZONE_OPTIONS, 'offset', 'from'];

/**
 * Makes a schedule that occurs once in each period, aligned to the clock. A period that divides a day counts from local
 * midnight. Days count from 1 January 1970 in local time, weeks from the Monday after it, and months from January 1970.
 * Any other period counts from the Unix epoch.
 *
 * With `from`, a period of hours or less is elapsed time. Days, weeks and months keep the local time of `from`.
 *
 * @example
 * every('5m'); // 03:00, 03:05, 03:10 ...
 * every('12h', { offset: '3h40m' }); // 03:40 and 15:40
 * every('1 month', { from: '2027-01-31T09:00' }); // 31 January, 28 February, 31 March ...
 */
export function every(period: DurationInput, options: EveryOptions = {}): StorableSchedule {
  checkOptions('every', options, OPTIONS);
  const step = readStep(period);
  const local = readLocalTime(options);
  const shift = readOffset(options.offset);
  const start =
    options.from === undefined
      ? undefined
      : step.unit === 'ms'
        ? { time: readInstant('from', options.from, () => local), isWall: false }
        : readMoment('from', options.from);
  if (start && shift) refuse('offset', options.offset, 'cannot go with from; add it to from');

  return storable(start ? countedFrom(step, start, local) : aligned(step, shift, local), () => {
    const offset = shift ? formatDuration(shift) : undefined;
    const from = start && formatMoment(start.time, start.isWall);
    const text = `every ${formatStep(step)}${offset ? ` offset by ${offset}` : ''}${from ? ` from ${from}` : ''}`;
    return { text, kind: 'every', period: formatStep(step), offset, from };
  });
}

/** Text that reads back as the same unit: `24h` stays `24h`. */
function formatStep({ unit, size }: Step): string {
  return { ms: formatUpTo(HOUR, size), days: `${size / DAY}d`, weeks: `${size / WEEK}w`, months: `${size}mo` }[unit];
}
