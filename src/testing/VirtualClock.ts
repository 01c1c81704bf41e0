import { type Observable, type SchedulerAction, Subscription } from 'rxjs';
import type { ClockJump, JumpingScheduler } from '../clock/Clock.js';
import { STAND_IN } from '../clock/clockOf.js';
import { followRealTime, promisesSettled } from '../clock/realTime.js';
import { readDelay, readMs } from '../time/parseDuration.js';
import type { DurationInput } from '../time/readDuration.js';
import type { InstantInput } from '../time/readInstant.js';
import { checkFunction } from '../base/checks.js';
import { refuse } from '../base/ScheduleError.js';
import { Agenda, type Entry } from './Agenda.js';
import { standIn } from './standIn.js';
import { type TestClockOptions, WallTime } from './WallTime.js';

/**
 * A scheduler for tests of promise code. Time moves only when the test moves it, and promises settle between timers.
 *
 * @example
 * const clock = new VirtualClock({ startAt: '2027-01-01T00:00Z' });
 * await clock.run(async () => {
 *   wallClockTick('1h').pipe(timeoutSwitch(sync, '5m')).subscribe(record);
 *   await clock.advanceBy('1d');
 * });
 */
export class VirtualClock implements JumpingScheduler {
  /** Emits each jump that `jump` or `suspend` makes. */
  readonly jumps: Observable<ClockJump>;
  private readonly wall: WallTime;
  private readonly agenda = new Agenda<Entry & { fire(): void }>();
  private time = 0;
  /** Where the monotonic clock will stand when every advance under way has ended. */
  private horizon = 0;
  private stopFollowing: (() => void) | undefined;

  constructor(options: TestClockOptions = {}) {
    this.wall = new WallTime(options);
    this.jumps = this.wall.jumps.asObservable();
  }

  /** The monotonic clock: milliseconds that have passed, without jumps and sleeps. */
  get elapsed(): number {
    return this.time;
  }

  /** How many timers are waiting. */
  get pending(): number {
    return this.agenda.size;
  }

  /** The wall clock, in epoch ms. */
  now(): number {
    return this.wall.at(this.time);
  }

  schedule<T>(work: (this: SchedulerAction<T>, state: T) => void, delay = 0, state?: T): Subscription {
    const entry = { due: 0, order: 0, position: -1, fire: () => work.call(action, state as T) };
    const action: SchedulerAction<T> = Object.assign(new Subscription(() => this.agenda.remove(entry)), {
      schedule: (nextState?: T, nextDelay = 0) => {
        state = nextState;
        if (!action.closed) this.agenda.add(entry, this.time + (nextDelay > 0 ? nextDelay : 0));
        return action;
      },
    });
    return action.schedule(state, delay);
  }

  /**
   * Makes this clock the default scheduler until the callback's promise settles, and gives the callback's result. That
   * covers rxtick and RxJS's own time operators. `Date` and `setTimeout` stay as they are. The default is shared by the
   * whole process, so tests that use `run` must not run concurrently.
   */
  async run<T>(callback: (clock: this) => T | PromiseLike<T>): Promise<T> {
    checkFunction('callback', callback);
    const now = (): number => this.now();
    const standDown = standIn({ now, timestamp: now, schedule: this.schedule.bind(this), [STAND_IN]: this });
    try {
      return await callback(this);
    } finally {
      standDown();
    }
  }

  /** Lets time pass, firing each timer at its own time. */
  advanceBy(duration: DurationInput): Promise<void> {
    return this.runUntil((this.horizon += readDelay('duration', duration)));
  }

  /** Lets time pass until the wall clock shows `instant`. */
  advanceTo(instant: InstantInput): Promise<void> {
    const duration = this.wall.read('instant', instant) - this.wall.at(this.horizon);
    return duration >= 0
      ? this.advanceBy(duration)
      : refuse('instant', instant, 'has passed; to set the clock back, use jump');
  }

  /** Sets the wall clock forward, or back if `by` is negative. */
  jump(by: DurationInput): Promise<void> {
    this.wall.jump(readMs('by', by), this.time);
    return this.runUntil(this.time);
  }

  /** The machine sleeps: the wall clock runs on, while timers and the monotonic clock stand still. */
  suspend(duration: DurationInput): Promise<void> {
    return this.jump(readDelay('duration', duration));
  }

  /** The event loop is blocked: both clocks run on, and the timers that fell due fire late. */
  stall(duration: DurationInput): Promise<void> {
    this.time += readDelay('duration', duration);
    this.horizon = Math.max(this.horizon, this.time);
    return this.runUntil(this.time);
  }

  /** Makes the clock follow real time until `stop` is called. This keeps the process alive. */
  start(): void {
    this.stopFollowing ??= followRealTime((ms) => void this.advanceBy(ms));
  }

  /** Makes the clock stand still again after `start`. */
  stop(): void {
    this.stopFollowing?.();
    this.stopFollowing = undefined;
  }

  private async runUntil(end: number): Promise<void> {
    for (;;) {
      await promisesSettled();
      const entry = this.agenda.earliest;
      // A stall from inside a timer can carry the clock past the end.
      if (!entry || entry.due > Math.max(end, this.time)) break;
      this.time = Math.max(this.time, entry.due);
      this.agenda.remove(entry);
      try {
        entry.fire();
      } catch (error) {
        this.horizon = this.time;
        throw error;
      }
    }
    this.time = Math.max(this.time, end);
  }
}
