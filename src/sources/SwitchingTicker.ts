import { nextOf, type Schedule } from '../schedules/Schedule.js';
import { Ticker } from './Ticker.js';

/** A ticker whose schedule can be replaced. */
export class SwitchingTicker extends Ticker {
  /** The replaced schedules that may still have overdue ticks, oldest first. Each counts up to and including `until`. */
  private replaced: { schedule: Schedule; until: number }[] = [];
  private lastEmitted = -Infinity;
  private hasLastSchedule = false;

  switchTo(schedule: Schedule): void {
    const now = this.timeline.now();
    const outgoing = { schedule: this.schedule, until: now };
    this.schedule = schedule;

    if (this.due <= now) {
      // The timer is late, or a backlog is on its way out. Either will go on from the overdue tick.
      const owing = this.replaced.filter(({ until }) => until >= this.due);
      const wasInForce = (owing.at(-1)?.until ?? -Infinity) < now;
      this.replaced = wasInForce ? [...owing, outgoing] : owing.map((each) => endingBy(now, each));
    } else {
      // After the clock was set back a little, ticks have already been emitted for times later than now.
      const after = this.lastEmitted - now > this.resyncAfter ? now : Math.max(now, this.lastEmitted);
      this.replaced = [];
      this.moveTo(this.tickAfter(after));
      this.waitForDue(now);
    }
  }

  /** No other schedule will come, so the stream completes when this one has no occurrence left. */
  keepSchedule(): void {
    this.hasLastSchedule = true;
    if (this.due === Infinity) this.waitForDue(this.timeline.now());
  }

  protected override occurrenceAfter(time: number): number {
    for (const { schedule, until } of this.replaced) {
      if (time >= until) continue;
      const occurrence = nextOf(schedule, time);
      if (occurrence !== undefined && occurrence <= until) return occurrence;
      time = until;
    }
    return super.occurrenceAfter(time);
  }

  protected override emit(firedAt: number, nextDue: number): void {
    this.lastEmitted = this.due;
    super.emit(firedAt, nextDue);
  }

  protected override waitForDue(now: number): void {
    if (this.due < Infinity || this.hasLastSchedule) super.waitForDue(now);
    else this.clear();
  }

  protected override resync(now: number): void {
    this.replaced = [];
    this.lastEmitted = -Infinity;
    // A schedule that has ended stays ended, as it does in `wallClockTick`.
    if (this.due < Infinity) super.resync(now);
  }
}

function endingBy<T extends { until: number }>(time: number, replaced: T): T {
  return { ...replaced, until: Math.min(replaced.until, time) };
}
