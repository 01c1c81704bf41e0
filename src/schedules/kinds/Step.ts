import { type DurationInput, type DurationParts, fixedLength, readDuration } from '../../time/readDuration.js';
import { refuse } from '../../base/ScheduleError.js';
import { DAY, WEEK } from '../../time/units.js';

/** The period of `every`, and the unit that it was written in. */
export interface Step {
  readonly unit: keyof DurationParts;
  /** In months if that is the unit, and otherwise in milliseconds. */
  readonly size: number;
}

export function readStep(period: DurationInput): Step {
  const parts = readDuration('period', period);
  const { months } = parts;
  const ms = fixedLength(parts);
  if (months && ms) refuse('period', period, 'mixes months with shorter units; use months and an offset');
  const size = months || ms;
  if (size <= 0) refuse('period', period, 'must be positive');
  if (!Number.isInteger(size)) refuse('period', period, `must be whole ${months ? 'months' : 'milliseconds'}`);
  return { unit: months ? 'months' : parts.ms || ms % DAY ? 'ms' : parts.days || ms % WEEK ? 'days' : 'weeks', size };
}

/** The first of `anchor + k * size` at or after `from`. */
export function nextMultiple(size: number, anchor: number, from: number): number {
  return anchor + Math.ceil((from - anchor) / size) * size;
}
