import { type Parts, partsOf } from '../../schedules/describe/partsOf.js';
import type { Schedule } from '../../schedules/Schedule.js';
import { clockWarnings } from './clockWarnings.js';
import { cronWarnings } from './cronWarnings.js';

/** What may surprise whoever wrote a schedule, as whole sentences. Clock changes are looked for in the year from `after`. */
export function warningsOf(schedule: Schedule, after: number): string[] {
  const warnings = leavesOf(schedule).flatMap((leaf) => [
    ...cronWarnings(leaf),
    ...clockWarnings(leaf, schedule, after),
  ]);
  return [...new Set(warnings)];
}

function leavesOf(schedule: Schedule): Parts[] {
  const parts = partsOf(schedule);
  return parts.inner.length > 0 ? parts.inner.flatMap(leavesOf) : [parts];
}
