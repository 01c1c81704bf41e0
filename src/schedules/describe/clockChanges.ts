import { slotEnd, type Zone } from '../../time/Zone.js';

/** A gap or a fold: the wall times from `wallFrom` to just before `wallTo` are skipped, or repeated. */
export interface ClockChange {
  at: number;
  isGap: boolean;
  wallFrom: number;
  wallTo: number;
}

/** The changes of a zone's clocks from `start` to just before `end`. */
export function* clockChanges(zone: Zone, start: number, end: number): Generator<ClockChange> {
  for (let from = start; from < end; from = slotEnd(from)) {
    const { before, changeAt: at, after } = zone.near(from);
    if (at < from || at >= Math.min(slotEnd(from), end)) continue;
    yield { at, isGap: after > before, wallFrom: at + Math.min(before, after), wallTo: at + Math.max(before, after) };
  }
}
