import type { Observable } from 'rxjs';
import { type RunHelpers, TestScheduler } from 'rxjs/testing';
import type { ClockJump, JumpingScheduler } from '../clock/Clock.js';
import { STAND_IN } from '../clock/clockOf.js';
import { readDelay, readMs } from '../time/parseDuration.js';
import type { DurationInput } from '../time/readDuration.js';
import { refuse } from '../base/ScheduleError.js';
import { standIn } from './standIn.js';
import { type TestClockOptions, WallTime } from './WallTime.js';

/**
 * A `TestScheduler` whose frame 0 is a real date. Frames are the monotonic clock, so marbles still count from 0, and a
 * jump or a sleep takes no frames.
 *
 * @example
 * const scheduler = new WallClockTestScheduler(assertDeepEqual, { startAt: '2027-03-28T01:00+01:00' });
 * scheduler.sleepAt('10m', '8h');
 * scheduler.run(({ expectObservable }) => ...);
 */
export class WallClockTestScheduler extends TestScheduler implements JumpingScheduler {
  /** Emits each jump that `jumpAt` or `sleepAt` makes. */
  readonly jumps: Observable<ClockJump>;
  private readonly wall: WallTime;

  constructor(assertDeepEqual: (actual: unknown, expected: unknown) => boolean | void, options: TestClockOptions = {}) {
    super(assertDeepEqual);
    this.wall = new WallTime(options);
    this.jumps = this.wall.jumps.asObservable();
    this.now = () => this.wall.at(this.frame);
  }

  /** The monotonic clock, which is the present frame. */
  get elapsed(): number {
    return this.frame;
  }

  /** At a frame, sets the wall clock forward, or back if `by` is negative. */
  jumpAt(frame: DurationInput, by: DurationInput): this {
    const delay = readDelay('frame', frame) - this.frame;
    const byMs = readMs('by', by);
    if (delay < 0) refuse('frame', frame, `has passed; it is frame ${this.frame}`);
    this.schedule(() => this.wall.jump(byMs, this.frame), delay);
    return this;
  }

  /** At a frame, the machine sleeps: the wall clock runs on, while timers and the monotonic clock stand still. */
  sleepAt(frame: DurationInput, duration: DurationInput): this {
    return this.jumpAt(frame, readDelay('duration', duration));
  }

  override run<T>(callback: (helpers: RunHelpers) => T): T {
    // Run mode's timers and subscription logs read `now()`, and need one that counts frames and never goes back.
    const inFrames = new Proxy(this, {
      get: (target, key): unknown => (key === 'now' ? () => this.frame : Reflect.get(target, key)),
    });
    const standDown = standIn({ now: this.now, [STAND_IN]: this });
    try {
      return super.run.call<this, [typeof callback], T>(inFrames, callback);
    } finally {
      standDown();
    }
  }
}
