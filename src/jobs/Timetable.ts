import { type Observer, Subscription } from 'rxjs';
import { nextOf, type Schedule } from '../schedules/Schedule.js';
import { asExtra, copyTick, type ExtraCause, type Tick } from '../sources/Tick.js';
import { wallClockTick } from '../sources/wallClockTick.js';
import { HOUR } from '../time/units.js';
import type { Group } from './Group.js';
import type { JobDefinition } from './JobDefinition.js';

/** After the clock is set back by more than this, `wallClockTick` follows the new time, and so does a new schedule. */
const RESYNC_AFTER = 3 * HOUR;

/** Where a timetable sends its ticks. */
export interface TickTaker {
  /** How many ticks it has been given. */
  readonly tickCount: number;
  take(tick: Tick): void;
  reportError(error: unknown): void;
}

/**
 * The ticks of one definition of a job. Its `jitter` is a part of the schedule that the ticks follow, and not a wait after
 * them. So catching up finds the latest tick that is due, and a sleep does not make the delay longer.
 *
 *     occurrences:  --a-------b-------c------
 *     asleep:            zzzzzzzzzz
 *     ticks:        ---------------a-b-------c       with a delay of 6; `scheduledAt` is the occurrence's time
 */
export class Timetable extends Subscription implements Observer<Tick> {
  /** `done` is the time up to which the occurrences have had their ticks, or are to have none. */
  constructor(
    private readonly taker: TickTaker,
    private readonly schedule: Schedule,
    private readonly delay: number,
    private done: number,
  ) {
    super();
  }

  start({ maxCatchUp }: JobDefinition, { unref, scheduler }: Group, now: number): void {
    const { schedule, delay, done } = this;
    const since = Math.min(done + delay, now);
    const dueTimes = delay === 0 && done <= now ? schedule : new DueTimes(schedule, delay, since, done);
    wallClockTick(dueTimes, { since, maxCatchUp, unref, scheduler }).subscribe(this);
  }

  /** What follows this timetable when the job is set again. A tick that is due is not lost, and none comes twice. */
  successor({ schedule, delay }: JobDefinition, isChanged: boolean, now: number): Timetable {
    const done = this.done - now > RESYNC_AFTER ? now : this.done;
    if (!isChanged && this.schedule instanceof Spliced && done < this.schedule.changedAt)
      return new Timetable(this.taker, this.schedule, delay, done);
    if (!isChanged) return new Timetable(this.taker, schedule, delay, done);

    const lastDue = now - this.delay;
    const owesTick = !this.closed && (this.schedule.next(done) ?? Infinity) <= lastDue;
    return owesTick
      ? new Timetable(this.taker, new Spliced(this.schedule, lastDue, schedule, now), delay, done)
      : new Timetable(this.taker, schedule, delay, Math.max(done, now));
  }

  /** When the next tick is due. */
  nextDue(now: number): number | undefined {
    const { schedule, delay, done } = this;
    if (this.closed) return undefined;
    return new DueTimes(schedule, delay, done - now > RESYNC_AFTER ? Infinity : now, done).next(now);
  }

  next(tick: Tick): void {
    const { scheduledAt, nextAt } = tick;
    const { delay, taker } = this;
    this.done = scheduledAt - delay;
    const following = nextAt === undefined ? undefined : nextAt - delay;
    taker.take(copyTick(tick, { scheduledAt: this.done, nextAt: following, index: taker.tickCount }));
  }

  error(error: unknown): void {
    this.unsubscribe();
    this.taker.reportError(error);
  }

  complete(): void {
    this.unsubscribe();
  }
}

/** A tick for now, which is no occurrence. */
export function extraTick(cause: ExtraCause, now: number, index: number): Tick {
  return asExtra({ scheduledAt: now, firedAt: now, nextAt: undefined, index, missed: 0 }, cause);
}

/** The occurrences after `done`, each `delay` later. A clock that is set back to before `since` may pass `done` again. */
class DueTimes implements Schedule {
  constructor(
    private readonly schedule: Schedule,
    private readonly delay: number,
    private readonly since: number,
    private readonly done: number,
  ) {}

  next(after: number): number | undefined {
    const { schedule, delay, since, done } = this;
    const occurrence = nextOf(schedule, after < since ? after - delay : Math.max(after - delay, done));
    return occurrence === undefined ? undefined : occurrence + delay;
  }
}

/** The occurrences of `before` up to `last`, and then those of `after` since `changedAt`. */
class Spliced implements Schedule {
  constructor(
    private readonly before: Schedule,
    private readonly last: number,
    private readonly after: Schedule,
    readonly changedAt: number,
  ) {}

  next(time: number): number | undefined {
    const owed = time < this.last ? nextOf(this.before, time) : undefined;
    return (owed ?? Infinity) <= this.last ? owed : nextOf(this.after, Math.max(time, this.changedAt));
  }
}
