import { NEVER, noop, Observable, type Subscriber, Subscription } from 'rxjs';
import { subscribeWithin } from '../../base/subscribeWithin.js';
import type { Clock } from '../../clock/Clock.js';
import type { Tick } from '../../sources/Tick.js';

/** What steers a loop from outside. */
export interface Controls {
  paused: Observable<boolean>;
  refreshes: Observable<unknown>;
  until: Observable<unknown>;
}

/**
 * Decides when `fixedDelay` and `poll` start a run. It ticks at once, and then once after each rest. A pause holds that
 * tick back. A refresh ticks at any time, and only a ban holds it back. Each subscription needs a loop of its own.
 *
 *     rests:       -----    ---------    =====---       = is a ban
 *     paused:        T----F
 *     refreshes:                  r        r
 *     ticks:      a       b       c           d
 */
export class Loop {
  readonly ticks: Observable<Tick>;
  private subscriber: Subscriber<Tick> | undefined;
  private timers = new Subscription();
  private index = 0;
  private paused = false;
  private waiting = false;
  private banned = false;
  private refreshWanted = false;
  private holding = false;

  constructor(
    private readonly clock: Clock,
    { paused = NEVER, refreshes = NEVER, until = NEVER }: Partial<Controls> = {},
  ) {
    this.ticks = new Observable((subscriber) => {
      const follow = <V>(values: Observable<V>, change: (value: V) => void): void =>
        subscribeWithin(subscriber, values, {
          next: (value) => this.holdTicks(() => change(value)),
          error: (error: unknown) => subscriber.error(error),
          complete: noop,
        });

      this.subscriber = subscriber;
      subscriber.add(() => this.timers.unsubscribe());
      this.holdTicks(() => {
        follow(until, () => subscriber.complete());
        follow(paused, (isPaused) => (this.paused = isPaused));
        follow(refreshes, () => (this.refreshWanted = true));
      });
    });
  }

  /** Whether it will never tick again. */
  get closed(): boolean {
    return this.subscriber?.closed ?? false;
  }

  /** Ticks again when `end` emits. If there is a `banEnd`, nothing ticks before that has emitted. */
  rest(end: Observable<unknown>, banEnd?: Observable<unknown>): void {
    if (this.closed) return;
    this.waiting = true;
    this.banned = banEnd !== undefined;
    this.timers = new Subscription();
    this.timers.add(banEnd?.subscribe(() => this.holdTicks(() => (this.banned = false))));
    this.timers.add(end.subscribe(() => this.holdTicks(() => (this.waiting = false))));
  }

  /**
   * Calls `action`, and only then ticks if a tick is due. Users' code may ask for a refresh at any moment, and a run that
   * started in the middle of an emission would overtake it.
   */
  holdTicks(action: () => void): void {
    if (this.holding) return action();
    this.holding = true;
    action();
    while (!this.closed && !this.banned && (this.refreshWanted || !(this.waiting || this.paused))) this.tick();
    this.holding = false;
  }

  private tick(): void {
    this.timers.unsubscribe();
    this.waiting = true;
    this.refreshWanted = false;
    const now = this.clock.now();
    this.subscriber!.next({ scheduledAt: now, firedAt: now, nextAt: undefined, index: this.index++, missed: 0 });
  }
}
