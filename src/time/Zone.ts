import { DAY, HOUR, SECOND } from './units.js';

/** A zone's offsets (ms, east positive) near some instant. Where the clocks do not change, `before` equals `after`. */
export interface Offsets {
  readonly before: number;
  readonly changeAt: number;
  readonly after: number;
}

/**
 * Time is cut into slots, and a zone is asked once about each, with a margin longer than any gap or fold on either
 * side. Slot and margins together are shorter than the shortest stretch between two changes in the zone data (just under
 * a week), so they hold one change at most.
 *
 *     |-- margin --|------- slot -------|-- margin --|
 */
const SLOT = 4 * DAY;
const MARGIN = 25 * HOUR;

/** A zone remembers the slots of 22 years in a row. Each slot has one place, which a slot 22 years away takes over. */
const PLACES = 2048;

/** The first instant of the slot after the one that holds `instant`. */
export function slotEnd(instant: number): number {
  return (Math.floor(instant / SLOT) + 1) * SLOT;
}

/** A later instant, up to which a zone's offset is sure to stay what it is at `instant`. */
export function steadyUntil(zone: Zone, instant: number): number {
  const { changeAt } = zone.near(instant);
  return changeAt > instant && changeAt < Infinity ? changeAt : slotEnd(instant) + MARGIN;
}

/** A time zone that remembers its offsets, because asking `Intl` costs ten times as much as a search. */
export class Zone {
  private readonly slots = new Int32Array(PLACES);
  private readonly known = new Array<Offsets | undefined>(PLACES);
  private steady: Offsets | undefined = undefined;

  constructor(
    readonly name: string,
    private readonly offsetAt: (instant: number) => number,
  ) {}

  /** The offsets that hold in the slot of `instant`, and in its margins. */
  near(instant: number): Offsets {
    const slot = Math.floor(instant / SLOT) | 0;
    return this.recall(slot) ?? this.remember(slot, this.survey(slot));
  }

  /** What the zone's clocks show at `instant`, as the epoch ms at which UTC's show the same. */
  wallAt(instant: number): number {
    const { before, changeAt, after } = this.near(instant);
    return instant + (instant < changeAt ? before : after);
  }

  private recall(slot: number): Offsets | undefined {
    const place = slot & (PLACES - 1);
    return this.slots[place] === slot ? this.known[place] : undefined;
  }

  private remember(slot: number, offsets: Offsets): Offsets {
    const place = slot & (PLACES - 1);
    this.slots[place] = slot;
    return (this.known[place] = offsets);
  }

  /** Compares the offsets at both ends. If they differ, it halves the stretch until it has the second of the change. */
  private survey(slot: number): Offsets {
    const { offsetAt } = this;
    let early = slot * SLOT - MARGIN;
    let late = (slot + 1) * SLOT + MARGIN;
    // The slot before this one overlaps it, so if the clocks do not change there, it tells the first offset.
    const last = this.recall(slot - 1);
    const before = last?.changeAt === Infinity ? last.after : offsetAt(early);
    const after = offsetAt(late);
    if (before === after) return this.steadyAt(after);
    while (late - early > SECOND) {
      const middle = Math.floor((early + late) / 2 / SECOND) * SECOND;
      if (offsetAt(middle) === before) early = middle;
      else late = middle;
    }
    return { before, changeAt: late, after };
  }

  /** Most slots have no change, and neighbours among them share one object. */
  private steadyAt(offset: number): Offsets {
    if (this.steady?.after !== offset) this.steady = { before: offset, changeAt: Infinity, after: offset };
    return this.steady;
  }
}
