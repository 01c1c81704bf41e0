import { NEVER, noop, Observable, type Subscriber, Subscription } from 'rxjs';
import { subscribeWithin } from '../../base/subscribeWithin.js';
import type { Clock } from '../../clock/Clock.js';
import type { Tick } from '../../sources/Tick.js';

/**
 * Decides when `fixedDelay` and `poll` start a run. It ticks at once, and then once after each rest. A pause holds that
 * tick back. A refresh ticks at any time, and only a ban holds it back. Each subscription needs a loop of its own.
 *
 *     rests:       -----    ---------    =====---       = is a ban
 *     pause:         T----F
 *     refreshes:                  r        r
 *     ticks:      a       b       c           d
 */
export class Loop {
  readonly ticks: Observable<Tick>;
  private subscriber: Subscriber<Tick> | undefined;
  private timers = new Subscription();
  private index = 0;
  private readonly paused: boolean[] = [];
  private resting = false;
  private banned = false;
  private refreshWanted = false;

  constructor(
    private readonly clock: Clock,
    pauses: readonly Observable<boolean>[] = [],
    refreshes: Observable<unknown> = NEVER,
  ) {
    this.ticks = new Observable((subscriber) => {
      const error = (reason: unknown): void => subscriber.error(reason);
      const follow = <V>(values: Observable<V>, change: (value: V) => void): void =>
        subscribeWithin(subscriber, values, {
          next: (value) => (change(value), this.tickIfDue()),
          error,
          complete: noop,
        });

      pauses.forEach((pause, place) => follow(pause, (isPaused) => (this.paused[place] = isPaused)));
      follow(refreshes, () => (this.refreshWanted = true));
      subscriber.add(() => this.timers.unsubscribe());
      // Set last, so that the first tick sees what every pause said on subscription.
      this.subscriber = subscriber;
      this.tickIfDue();
    });
  }

  /** Whether it will never tick again. */
  get closed(): boolean {
    return this.subscriber?.closed ?? false;
  }

  /** Ticks again when `end` emits. If there is a `banEnd`, nothing ticks before that has emitted. */
  rest(end: Observable<unknown>, banEnd?: Observable<unknown>): void {
    this.timers.unsubscribe();
    if (this.closed) return;
    this.timers = new Subscription();
    this.resting = true;
    this.banned = banEnd !== undefined;
    this.timers.add(banEnd?.subscribe(() => ((this.banned = false), this.tickIfDue())));
    this.timers.add(end.subscribe(() => ((this.resting = false), this.tickIfDue())));
  }

  /**
   * Asks whether a refresh's work may start. Between that tick and its work, the run before can still end, and begin a
   * rest, which this drops, or a ban, which puts the refresh off.
   */
  admit(): boolean {
    if (this.banned) this.refreshWanted = true;
    else this.timers.unsubscribe();
    return !this.banned;
  }

  private tickIfDue(): void {
    const isDue = this.refreshWanted || !(this.resting || this.paused.some(Boolean));
    if (!isDue || this.banned || !this.subscriber) return;
    this.resting = true;
    this.refreshWanted = false;
    const now = this.clock.now();
    this.subscriber.next({ scheduledAt: now, firedAt: now, nextAt: undefined, index: this.index++, missed: 0 });
  }
}
