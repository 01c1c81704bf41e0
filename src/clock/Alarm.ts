import type { Unsubscribable } from 'rxjs';
import type { ClockJump, Timeline } from './Clock.js';
import { unrefTimer } from './unref.js';

/** Platform timers fire at once when asked to wait longer than this: 24.8 days. */
const LONGEST_TIMER = 2 ** 31 - 1;

/**
 * One platform timer that wakes its owner at a time, and also whenever the clock jumps. Timers fire early and clocks
 * move, so waking promises nothing: the owner looks at the time, and sets the alarm again.
 */
export abstract class Alarm implements Unsubscribable {
  protected closed = false;
  private timer: unknown = undefined;
  private readonly listener = this.onTimerOrJump.bind(this);
  private listening: Unsubscribable | undefined;

  constructor(
    protected readonly timeline: Timeline,
    protected readonly unref = false,
  ) {
    this.listening = timeline.onJump?.(this.listener);
  }

  protected abstract wake(now: number, jump?: ClockJump): void;

  protected set(delay: number): void {
    if (this.closed) return;
    this.clear();
    this.timer = this.timeline.setTimer(this.listener, Math.min(Math.max(Math.ceil(delay), 0), LONGEST_TIMER) | 0);
    if (this.unref) unrefTimer(this.timer);
  }

  unsubscribe(): void {
    if (this.closed) return;
    this.closed = true;
    this.clear();
    this.listening?.unsubscribe();
  }

  protected clear(): void {
    if (this.timer !== undefined) this.timeline.clearTimer(this.timer);
    this.timer = undefined;
  }

  private onTimerOrJump(jump?: ClockJump): void {
    if (this.closed) return;
    if (jump) this.listening = this.timeline.onJump?.(this.listener);
    else this.timer = undefined;
    this.wake(this.timeline.now(), jump);
  }
}
