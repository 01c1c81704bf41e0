import type { Clock, Timeline } from './Clock.js';

/** The two clocks are read a moment apart, so a difference this small is noise. */
const NOISE = 50;

/** Whole milliseconds since it was made, on the monotonic clock. */
export class Stopwatch implements Timeline {
  private readonly start: number;
  private zero: number;

  constructor(private readonly clock: Clock) {
    this.zero = clock.now();
    this.start = clock.monotonic.now();
  }

  now(): number {
    return Math.floor(this.clock.monotonic.now() - this.start);
  }

  /** What to add to a reading to get epoch ms. It changes only when the wall clock moves. */
  zeroOnWallClock(): number {
    const zero = this.clock.now() - this.now();
    if (Math.abs(zero - this.zero) > NOISE) this.zero = zero;
    return this.zero;
  }

  setTimer(callback: () => void, delay: number): unknown {
    return this.clock.monotonic.setTimer(callback, delay);
  }

  clearTimer(timer: unknown): void {
    this.clock.monotonic.clearTimer(timer);
  }
}
