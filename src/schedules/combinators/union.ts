import { checkSchedule, type Schedule, type StorableSchedule } from '../Schedule.js';
import { compose, type Composed, listOf, textOf } from './compose.js';
import { type Forest, joinForests, nextInForest } from './MergeTree.js';

/** Members in the order given. A union in a union is a list in a list, so that adding one member copies nothing. */
type Members = Schedule | Members[];

interface Contents {
  readonly members: Members;
  readonly forest: Forest;
}

const contentsOfUnions = /* @__PURE__ */ new WeakMap<Schedule, Contents>();

/**
 * Merges schedules into one. Where several of them occur at the same instant, the union occurs once.
 *
 *     a:            --x-----x-----x--
 *     b:            -----x--x--------
 *     union(a, b):  --x--x--x-----x--
 */
export function union(...schedules: Schedule[]): StorableSchedule {
  schedules.forEach(checkSchedule);
  const contents = joinContents(schedules.map(contentsOf));
  const merged = compose({
    kind: 'union',
    inner: schedules,
    members: () => flatten(contents.members),
    next: (after) => nextInForest(contents.forest, after),
    settings: () => ({}),
    describe: () => `union of (${listOf(flatten(contents.members).map(textOf))})`,
  });
  contentsOfUnions.set(merged, contents);
  return merged;
}

function contentsOf(schedule: Schedule & Partial<Composed>): Contents {
  const known = contentsOfUnions.get(schedule);
  if (known) return known;
  // Only a union from another copy of rxtick is unknown.
  if (schedule.kind === 'union' && schedule.inner) return joinContents(schedule.inner.map(contentsOf));
  return { members: schedule, forest: [schedule] };
}

function joinContents(all: Contents[]): Contents {
  const filled = all.filter(({ forest }) => forest.length > 0);
  if (filled.length === 1) return filled[0]!;
  return { members: filled.map(({ members }) => members), forest: joinForests(filled.map(({ forest }) => forest)) };
}

/** `Array.flat` would overflow the stack on a union that was built up one member at a time. */
function flatten(members: Members): Schedule[] {
  const flat: Schedule[] = [];
  for (const stack = [members]; stack.length > 0;) {
    const last = stack.pop()!;
    if (Array.isArray(last)) stack.push(...last);
    else flat.push(last);
  }
  return flat.reverse();
}
