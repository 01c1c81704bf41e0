import { refuse } from '../../base/ScheduleError.js';
import { zonesOf } from '../localTimeOf.js';
import { FORMAT_VERSION, type Schedule, type ScheduleJson, type StorableSchedule } from '../Schedule.js';

export const MAX_DEPTH = 64;
export const MAX_PARTS = 10_000;

/** What a combinator tells `compose` about the schedule that it makes. */
export interface Composition {
  kind: string;
  /** The schedules that it was given. */
  inner: readonly Schedule[];
  next: (after: number) => number | undefined;
  /** The JSON fields other than `kind` and the inner schedules. A function among them cannot be stored. */
  settings: () => Record<string, unknown>;
  describe: () => string;
  /** Its zone, where that is not the zone of what it is made of. */
  timeZone?: string | undefined;
  /** The levels of nesting that it counts as. Default: 1. */
  levels?: number;
  /** For a union: its members, with those of the unions in `inner` in place of these unions. */
  members?: () => readonly Schedule[];
}

/** Gives a composition its text, its JSON and its zone, and keeps it within the limits that a search can afford. */
export function compose(composition: Composition): Composed {
  return new Composed(composition);
}

/** A schedule that is made of others. It is known by its properties, because a program can hold two copies of rxtick. */
export class Composed implements StorableSchedule {
  readonly kind: string;
  readonly next: (after: number) => number | undefined;
  readonly settings: () => Record<string, unknown>;
  readonly toString: () => string;
  readonly toJSON: () => ScheduleJson;
  readonly timeZone: string | undefined;
  readonly timeZones: readonly string[];
  readonly depth: number;
  readonly parts: number;
  private readonly members: () => readonly Schedule[];

  constructor({ kind, inner, next, settings, describe, timeZone, levels = 1, members }: Composition) {
    let [depth, parts] = [levels, 1];
    for (const each of inner as readonly Partial<Composed>[]) {
      const dissolved = members && each.kind === kind ? 1 : 0;
      depth = Math.max(depth, levels + (each.depth ?? 1) - dissolved);
      parts += (each.parts ?? 1) - dissolved;
    }
    if (depth > MAX_DEPTH) refuse(`${kind} at depth`, depth, `schedules nest ${MAX_DEPTH} deep at most`);
    if (parts > MAX_PARTS) refuse(`${kind} of size`, parts, `one schedule is made of ${MAX_PARTS} at most`);

    this.kind = kind;
    this.next = next;
    this.settings = settings;
    this.toString = describe;
    this.toJSON = () => toJson(this);
    this.timeZones = timeZone === undefined ? [...new Set(inner.flatMap(zonesOf))] : [timeZone];
    this.timeZone = this.timeZones.length === 1 ? this.timeZones[0] : undefined;
    this.depth = depth;
    this.parts = parts;
    this.members = members ?? always(inner);
  }

  /** The schedules that it is made of. */
  get inner(): readonly Schedule[] {
    return this.members();
  }
}

/** Apart from the constructor, whose closures would otherwise keep every earlier stage of a growing union alive. */
function always<T>(value: T): () => T {
  return () => value;
}

function toJson({ kind, inner, settings }: Composed): ScheduleJson {
  const fields = settings();
  const code = Object.values(fields).find((value) => typeof value === 'function');
  if (code) refuse(kind, code, 'a predicate cannot be stored as JSON; list the days, or add it after parseSchedule');
  const schedules = inner.map(jsonOf);
  const nested = kind === 'union' ? { schedules } : schedules[0] && { schedule: schedules[0] };
  return { version: FORMAT_VERSION, kind, ...nested, ...fields };
}

function jsonOf(schedule: Schedule & Partial<StorableSchedule>): ScheduleJson {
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
