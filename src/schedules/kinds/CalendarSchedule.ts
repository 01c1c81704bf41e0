import type { Fold, Gap, LocalTime } from '../../time/LocalTime.js';
import { inRange, nextInZone, searchStart, type WallPattern } from '../../time/nextInZone.js';
import type { Zone } from '../../time/Zone.js';
import type { Schedule } from '../Schedule.js';

/** A pattern of wall times, placed in a zone. It has no text or JSON, which ticking would pay for and never use. */
export class CalendarSchedule implements Schedule, LocalTime {
  // Copied, not pointed to: a process may hold a million of these.
  readonly zone: Zone;
  readonly gap: Gap;
  readonly fold: Fold;

  constructor(
    readonly pattern: WallPattern,
    local: LocalTime,
  ) {
    this.zone = local.zone;
    this.gap = local.gap;
    this.fold = local.fold;
  }

  get timeZone(): string {
    return this.zone.name;
  }

  next(after: number): number | undefined {
    return nextInZone(this.pattern, this, after);
  }
}

/** A pattern of instants. The zone is kept only for what wraps the schedule. */
export class ElapsedSchedule extends CalendarSchedule {
  override next(after: number): number | undefined {
    return inRange(this.pattern.nextWall(searchStart(after)));
  }
}
