import type { Fold, Gap } from '../../time/LocalTime.js';
import type { WallPattern } from '../../time/nextInZone.js';
import { readZone } from '../../time/readZone.js';
import { DAY, HOUR } from '../../time/units.js';
import { clockChanges } from './clockChanges.js';

/** What becomes of a time that the clocks skip, and of one that they repeat. */
export interface ClockRules {
  gap: Gap;
  fold: Fold;
}

/** What `at 02:30` implies. */
export const FIXED_TIME: ClockRules = { gap: 'end', fold: 'first' };
/** What `every 5 minutes` implies. */
export const FOLLOWS_CLOCK: ClockRules = { gap: 'skip', fold: 'both' };

export const GAP_WORDS: Record<Gap, string> = {
  end: 'a time that the clocks skip occurs as they resume',
  shift: 'a time that the clocks skip moves forward with them',
  skip: 'a time that the clocks skip is left out',
};

export const FOLD_WORDS: Record<Fold, string> = {
  first: 'a time that the clocks repeat occurs on its first pass only',
  last: 'a time that the clocks repeat occurs on its second pass only',
  both: 'a time that the clocks repeat occurs twice',
};

/** Whether an aligned period of elapsed time runs with the clock through its changes, as `every` decides it. */
export function followsClock(period: number): boolean {
  return period <= HOUR && DAY % period === 0;
}

/** What `every <step>` implies. */
export function rulesOfStep(step: number): ClockRules {
  return followsClock(step) ? FOLLOWS_CLOCK : FIXED_TIME;
}

/** A remark in brackets on the rules that differ from those which the rest of the sentence implies, or nothing. */
export function rulesInWords({ gap, fold }: ClockRules, implied = FIXED_TIME): string {
  const remarks = [gap !== implied.gap && GAP_WORDS[gap], fold !== implied.fold && FOLD_WORDS[fold]].filter(Boolean);
  return remarks.length > 0 ? ` (${remarks.join(', and ')})` : '';
}

/** Whether the zone ever skips or repeats a time of the pattern. A schedule reads no clock, so these years stand for all. */
export function meetsClockChange(pattern: WallPattern, timeZone: string): boolean {
  for (const { wallFrom, wallTo } of clockChanges(readZone(timeZone), Date.UTC(2025, 0), Date.UTC(2046, 0))) {
    if (pattern.nextWall(wallFrom) < wallTo) return true;
  }
  return false;
}
