import type { Subscriber } from 'rxjs';
import { Relay } from '../base/Relay.js';
import { Alarm } from '../clock/Alarm.js';
import type { ClockJump, SchedulerOptions, Timeline } from '../clock/Clock.js';
import { nextOf, type Schedule } from '../schedules/Schedule.js';
import { asExtra, asUnref, type Tick } from './Tick.js';
import { trimBacklog } from './trimBacklog.js';

export const DEFAULT_MAX_CATCH_UP = 1000;

/** A backlog gives way to the event loop after this many ticks or milliseconds, whichever comes first. */
const TURN_TICKS = 250;
const TURN_MS = 10;

/** The arguments of a source, checked. `WallClockTickOptions` says what they mean. */
export interface TickSettings extends SchedulerOptions {
  schedule: Schedule;
  immediate: boolean | undefined;
  since: number | undefined;
  maxCatchUp: number;
  resyncAfter: number;
  unref: boolean;
}

/** One subscription's walk along a schedule: it sleeps until a tick is due, emits what is due, and sleeps again. */
export class Ticker extends Alarm {
  protected schedule: Schedule;
  protected readonly resyncAfter: number;
  private readonly maxCatchUp: number;

  /** The time of the next tick, or Infinity if there is none. */
  protected due = 0;
  private index = 0;
  private missed = 0;
  /** The time of an `immediate` tick that is no occurrence, until it has been emitted. */
  private immediateAt: number | undefined = undefined;
  /** What the clock showed before it was last set back, so that steps back add up. */
  private highWater: number | undefined = undefined;
  /** The end of the last backlog, so that each backlog is trimmed only once. */
  private backlogEnd: number | undefined = undefined;
  private trimming: Iterator<void> | undefined = undefined;

  constructor(
    private readonly subscriber: Subscriber<Tick>,
    timeline: Timeline,
    settings: TickSettings,
  ) {
    super(timeline, settings.unref);
    this.schedule = settings.schedule;
    this.maxCatchUp = settings.maxCatchUp;
    this.resyncAfter = settings.resyncAfter;
    // Unsubscribing clears the alarm.
    Relay.attach(subscriber, this);
  }

  start(now: number, { since = now, immediate }: TickSettings): void {
    if (immediate && this.occurrenceAfter(now - 1) !== now) this.immediateAt = now;
    const first = this.tickAfter(Math.min(since, now));
    this.due = immediate ? Math.min(first, now) : first;
    this.deliver(now);
  }

  protected wake(now: number, jump?: ClockJump): void {
    try {
      if (jump && jump.byMs < 0) this.highWater = Math.max(this.highWater ?? -Infinity, jump.at - jump.byMs);
      // On a clock that reports no jumps, a timer that seems to fire far too early tells of one.
      const setBackBy = (jump ? (this.highWater ?? now) : this.due) - now;
      if (setBackBy > this.resyncAfter) this.resync(now);
      this.deliver(now);
    } catch (error) {
      this.subscriber.error(error);
    }
  }

  /**
   * Emits what is due, and sets the alarm for what comes next. Usually that is one tick. If the following tick is due too,
   * there is a backlog, which is first trimmed to `maxCatchUp`. A long one is spread over several turns of the event loop.
   */
  private deliver(now: number): void {
    const turnEnd = now + TURN_MS;
    const indexEnd = this.index + TURN_TICKS;
    for (; this.due <= now && now < turnEnd && this.index < indexEnd && !this.closed; now = this.timeline.now()) {
      if (this.trimming) {
        this.trimming.next();
        continue;
      }
      const nextDue = this.tickAfter(this.due);
      const beginsBacklog = nextDue <= now && this.due > (this.backlogEnd ?? -Infinity);
      if (beginsBacklog) this.trimming = this.trim((this.backlogEnd = now));
      else this.emit(now, nextDue);
    }
    this.waitForDue(now);
  }

  protected emit(firedAt: number, nextDue: number): void {
    const nextAt = nextDue < Infinity ? nextDue : undefined;
    const tick = { scheduledAt: this.due, firedAt, nextAt, index: this.index++, missed: this.missed };
    if (this.due === this.immediateAt) asExtra(tick, 'immediate');
    if (this.due >= (this.immediateAt ?? Infinity)) this.immediateAt = undefined;
    this.due = nextDue;
    this.missed = 0;
    this.subscriber.next(asUnref(tick, this.unref));
  }

  protected waitForDue(now: number): void {
    if (this.due < Infinity) this.set(this.due - now);
    else this.subscriber.complete();
  }

  /** Follows a clock that was corrected to a much earlier time. */
  protected resync(now: number): void {
    this.highWater = undefined;
    this.moveTo(Math.min(this.due, this.occurrenceAfter(now)));
  }

  protected moveTo(due: number): void {
    this.due = due;
    this.backlogEnd = this.trimming = undefined;
  }

  protected occurrenceAfter(time: number): number {
    return nextOf(this.schedule, time) ?? Infinity;
  }

  /** An `immediate` tick waits behind a replay, as if it were one more occurrence. */
  protected tickAfter(time: number): number {
    const { immediateAt = Infinity } = this;
    return Math.min(this.occurrenceAfter(time), time < immediateAt ? immediateAt : Infinity);
  }

  private *trim(now: number): Iterator<void> {
    [this.due, this.missed] = yield* trimBacklog((time) => this.tickAfter(time), this.due, now, this.maxCatchUp);
    this.trimming = undefined;
  }
}
