import { copyTick, type Tick } from '../sources/Tick.js';

/** Carries the ticks that an operator drops over to the next one that it passes. */
export class MissedCount {
  private count = 0;

  drop(tick: Tick): void {
    this.count += 1 + tick.missed;
  }

  pass<T extends Tick>(tick: T): T {
    const { count } = this;
    this.count = 0;
    return count ? copyTick(tick, { missed: tick.missed + count }) : tick;
  }
}
