import { addMonths, monthOf } from '../../time/calendar.js';
import type { LocalTime } from '../../time/LocalTime.js';
import type { WallPattern } from '../../time/nextInZone.js';
import type { Moment } from '../../time/readIsoInstant.js';
import { DAY } from '../../time/units.js';
import { CalendarSchedule, ElapsedSchedule } from './CalendarSchedule.js';
import { nextMultiple, type Step } from './Step.js';

/** `every` with `from`, which for steps of elapsed time must be an instant. */
export function countedFrom(step: Step, { time, isWall }: Moment, local: LocalTime): CalendarSchedule {
  if (step.unit === 'ms') return new ElapsedSchedule(steps(step, time, time), local);
  return isWall ? new CalendarSchedule(steps(step, time, time), local) : new FromInstant(step, time, local);
}

/** Calendar steps from an exact instant, which comes first even if it is the pass of a fold that `fold` leaves out. */
class FromInstant extends CalendarSchedule {
  constructor(
    step: Step,
    private readonly first: number,
    local: LocalTime,
  ) {
    const wall = local.zone.wallAt(first);
    super(steps(step, wall, wall + 1), local);
  }

  override next(after: number): number | undefined {
    return after < this.first ? this.first : super.next(after);
  }
}

/** The times `anchor + k * step`, from `earliest` on. */
function steps({ unit, size }: Step, anchor: number, earliest: number): WallPattern {
  const next = unit === 'months' ? nextMonthly : nextMultiple;
  return { followsClock: false, nextWall: (from) => next(size, anchor, Math.max(from, earliest)) };
}

/** Always added to the anchor, so that a short month does not pull the later ones back. */
function nextMonthly(size: number, anchor: number, from: number): number {
  const months = nextMultiple(size, 0, monthOf(Math.floor(from / DAY)) - monthOf(Math.floor(anchor / DAY)));
  const candidate = addMonths(anchor, months);
  return candidate >= from ? candidate : addMonths(anchor, months + size);
}
