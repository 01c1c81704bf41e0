import { DAY, WEEK } from '../../time/units.js';
import { readOffset } from '../kinds/aligned.js';
import { readStep, type Step } from '../kinds/Step.js';
import { followsClock, rulesInWords } from './clockRules.js';
import { MAX_TIMES } from './describeCron.js';
import type { Settings } from './partsOf.js';
import { counted, durationInWords, everyElapsed, everyOf, joined, momentInWords } from './wording.js';
import { ordinal, timeInWords, weekdayName } from './wording.js';

/** The days that every month has. */
export const SHORTEST_MONTH = 28;

export function describeEvery(settings: Settings['every']): string {
  const { from, timeZone } = settings;
  const step = readStep(settings.period);
  const { unit, size } = step;
  const isFixedTime = hasFixedTimes(settings);
  const remark = isFixedTime ? rulesInWords(settings) : '';
  if (from) return `${periodInWords(step)}, starting on ${momentInWords(from, timeZone)}${remark}`;

  const offset = readOffset(settings.offset);
  const shift = unit === 'months' ? offset : ((offset % size) + size) % size;
  if (unit === 'ms' && isFixedTime && shift && DAY / size <= MAX_TIMES) {
    const times = Array.from({ length: DAY / size }, (_, i) => timeInWords(shift + i * size));
    return `at ${joined(times)} every day${remark}`;
  }

  const room = { ms: 0, days: DAY, weeks: WEEK, months: SHORTEST_MONTH * DAY }[unit];
  const fits = shift >= 0 && shift < room;
  const isObvious = {
    ms: DAY % size === 0,
    days: size === DAY,
    weeks: size === WEEK,
    months: size === 1 || size === 12,
  };
  return [
    periodInWords(step) + placeInWords(step, fits ? shift : 0),
    isObvious[unit] ? '' : ', counted from 1970',
    fits || !shift ? '' : `, offset by ${durationInWords(shift)}`,
    remark,
  ].join('');
}

/** Whether the period keeps to times on the clock, which a clock change can skip or repeat. */
export function hasFixedTimes({ period, from }: Settings['every']): boolean {
  const { unit, size } = readStep(period);
  return unit !== 'ms' || (!from && DAY % size === 0 && !followsClock(size));
}

function periodInWords({ unit, size }: Step): string {
  if (unit === 'ms') return everyElapsed(size);
  if (unit === 'months') return everyOf(size % 12 ? counted(size, 'month') : counted(size / 12, 'year'));
  return everyOf(unit === 'days' ? counted(size / DAY, 'day') : counted(size / WEEK, 'week'));
}

/** The day and the time that lie `shift` after the start of a period. */
function placeInWords({ unit, size }: Step, shift: number): string {
  const day = Math.floor(shift / DAY) + 1;
  const time = ` at ${timeInWords(shift % DAY)}`;
  if (unit === 'months') return ` on the ${ordinal(day)}${size % 12 ? '' : ' of January'}${time}`;
  return { ms: '', days: time, weeks: ` on ${weekdayName(day)}${time}` }[unit];
}
