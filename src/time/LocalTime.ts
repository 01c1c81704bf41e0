import { readChoice } from '../base/checks.js';
import { readZone } from './readZone.js';
import type { Zone } from './Zone.js';

/**
 * How a schedule reads the calendar.
 *
 * @example
 * daily('2:30', { timeZone: 'Europe/Berlin', gap: 'skip', fold: 'last' });
 */
export interface ZoneOptions {
  /** An IANA name, `'UTC'` or a fixed offset such as `'+05:30'`. Default: the host's zone. */
  timeZone?: string | undefined;
  /** A time that the clocks skip occurs as the gap ends (default), later by the gap's length, or not at all. */
  gap?: Gap | undefined;
  /** A time that the clocks repeat occurs on its first pass (default), its last, or both. */
  fold?: Fold | undefined;
}

export type Gap = 'end' | 'shift' | 'skip';
export type Fold = 'first' | 'last' | 'both';

/** `ZoneOptions`, checked and with the defaults filled in. */
export interface LocalTime {
  readonly zone: Zone;
  readonly gap: Gap;
  readonly fold: Fold;
}

export const ZONE_OPTIONS = ['timeZone', 'gap', 'fold'];

const GAPS = ['end', 'shift', 'skip'] as const;
const FOLDS = ['first', 'last', 'both'] as const;

export function readLocalTime(options: ZoneOptions, timeZone = options.timeZone): LocalTime {
  return {
    zone: readZone(timeZone),
    gap: readChoice<Gap>('gap', options.gap, GAPS),
    fold: readChoice<Fold>('fold', options.fold, FOLDS),
  };
}
