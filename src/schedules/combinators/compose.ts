import { refuse } from '../../base/ScheduleError.js';
import { zonesOf } from '../localTimeOf.js';
import { FORMAT_VERSION, type Schedule, type ScheduleJson, type StorableSchedule } from '../Schedule.js';

export const MAX_DEPTH = 64;
export const MAX_PARTS = 10_000;

/** A schedule that is made of others. */
export interface Composition {
  kind: string;
  inner: readonly Schedule[];
  next(after: number): number | undefined;
  /** The JSON fields beside `kind`. */
  fields(): Record<string, unknown>;
  describe(): string;
  /** Its zone, where that is not the zone of what it is made of. */
  timeZone?: string | undefined;
  /** The levels of nesting that it counts as. Default: 1. */
  levels?: number;
}

interface Composed extends StorableSchedule {
  readonly timeZones: readonly string[];
  readonly depth: number;
  readonly parts: number;
}

/** Gives a composition its text, its JSON and its zone, and keeps it within the limits that a search can afford. */
export function compose(composition: Composition): StorableSchedule {
  const { kind, timeZone, levels = 1 } = composition;
  const inner: readonly (Schedule & Partial<Composed>)[] = composition.inner;
  const depth = levels + inner.reduce((deepest, each) => Math.max(deepest, each.depth ?? 1), 0);
  const parts = inner.reduce((sum, each) => sum + (each.parts ?? 1), 1);
  if (depth > MAX_DEPTH) refuse(`${kind} at depth`, depth, `schedules nest ${MAX_DEPTH} deep at most`);
  if (parts > MAX_PARTS) refuse(`${kind} of size`, parts, `one schedule is made of ${MAX_PARTS} at most`);

  const timeZones = timeZone === undefined ? [...new Set(inner.flatMap(zonesOf))] : [timeZone];
  const composed: Composed = {
    next: (after) => composition.next(after),
    toString: () => composition.describe(),
    toJSON: () => ({ version: FORMAT_VERSION, kind, ...composition.fields() }),
    timeZone: timeZones.length === 1 ? timeZones[0] : undefined,
    timeZones,
    depth,
    parts,
  };
  return composed;
}

export function jsonOf(schedule: Schedule & Partial<StorableSchedule>): ScheduleJson {
  const json = schedule.toJSON?.();
  return json?.version && json.kind
    ? json
    : refuse(
        'schedule',
        textOf(schedule),
        'is code, which cannot be stored as JSON; store the other parts, and add it after parseSchedule',
      );
}

export function textOf(schedule: Schedule & Partial<StorableSchedule>): string {
  const text = schedule.toString?.();
  return text && text !== '[object Object]' ? text : 'a custom schedule';
}

/** A list in words, cut short if it is long. */
export function listOf(items: readonly string[]): string {
  return items.length > 10 ? `${items.slice(0, 10).join(', ')} and ${items.length - 10} more` : items.join(', ');
}
