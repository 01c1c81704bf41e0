import type { Observable, SchedulerLike, Unsubscribable } from 'rxjs';

/**
 * Every function that reads the time or waits takes this option.
 *
 * @example
 * sleep('1h', { scheduler: new VirtualClock() });
 */
export interface SchedulerOptions {
  /** Default: the real clock. It is virtual inside `VirtualClock.run` and `TestScheduler.run`, and under fake timers. */
  scheduler?: SchedulerLike | undefined;
}

/**
 * A jump of the wall clock, as `clockJumps` emits it.
 *
 * @example
 * clockJumps().pipe(filter(({ byMs }) => byMs < 0)); // only when the clock is set back
 */
export interface ClockJump {
  /** What the wall clock showed when the jump was noticed, in epoch ms. */
  at: number;
  /** How far the clock jumped. It is negative if the clock was set back. */
  byMs: number;
}

export type JumpListener = (jump: ClockJump) => void;

/** Something to read the time from and to wait on. */
export interface Timeline {
  now(): number;
  setTimer(callback: () => void, delay: number): unknown;
  clearTimer(timer: unknown): void;
  /**
   * Calls `listener` once, at the next jump, in the async context of this call. It may also do so with a `byMs` of 0, and
   * after unsubscribing. Absent where time never jumps.
   */
  onJump?(listener: JumpListener): Unsubscribable;
}

/** The wall clock, with the monotonic clock beside it. */
export interface Clock extends Timeline {
  readonly monotonic: Timeline;
  readonly scheduler: SchedulerLike;
  onJump(listener: JumpListener): Unsubscribable;
}

/** A scheduler whose `now()` can jump, as those of `rxtick/testing` do. */
export interface JumpingScheduler extends SchedulerLike {
  /** The monotonic clock. */
  readonly elapsed: number;
  readonly jumps: Observable<ClockJump>;
}
