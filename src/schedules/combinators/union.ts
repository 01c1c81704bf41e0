import { compose, jsonOf, listOf, textOf } from './compose.js';
import { checkSchedule, nextOf, type Schedule, type StorableSchedule } from '../Schedule.js';

const membersOf = /* @__PURE__ */ new WeakMap<Schedule, readonly Schedule[]>();

/**
 * The occurrences of all the schedules, with equal instants once.
 *
 *     a:            --x-----x-----x--
 *     b:            -----x--x--------
 *     union(a, b):  --x--x--x-----x--
 */
export function union(...schedules: Schedule[]): StorableSchedule {
  schedules.forEach(checkSchedule);
  // Flat, so that a union built up one schedule at a time does not nest.
  const inner = schedules.flatMap((schedule) => membersOf.get(schedule) ?? schedule);
  const merged = compose({
    kind: 'union',
    inner,
    next(after) {
      let earliest = Infinity;
      for (const schedule of inner) earliest = Math.min(earliest, nextOf(schedule, after) ?? Infinity);
      return earliest < Infinity ? earliest : undefined;
    },
    fields: () => ({ schedules: inner.map(jsonOf) }),
    describe: () => `union of (${listOf(inner.map(textOf))})`,
  });
  membersOf.set(merged, inner);
  return merged;
}
