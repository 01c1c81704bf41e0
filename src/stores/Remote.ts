import { concat, defer, ignoreElements, type Observable, race, repeat, tap, throwError } from 'rxjs';
import type { Clock, SchedulerOptions } from '../clock/Clock.js';
import { clockOf } from '../clock/clockOf.js';
import { waitFor } from '../clock/waitUntil.js';
import { checkFunction } from '../base/checks.js';
import { formatDuration } from '../time/formatDuration.js';
import { readPeriod } from '../time/parseDuration.js';
import type { DurationInput } from '../time/readDuration.js';
import { show } from '../base/ScheduleError.js';
import { MINUTE } from '../time/units.js';

export interface RemoteOptions extends SchedulerOptions {
  /** How long a call may go unanswered before it counts as failed. Default: 5 seconds. */
  timeout?: DurationInput | undefined;
  /** Told of each failure. Default: `console.error`. */
  onError?: ((error: unknown) => void) | undefined;
}

export const REMOTE_OPTIONS = ['timeout', 'onError'];

export interface RemoteSettings extends SchedulerOptions {
  key: string;
  timeout: number;
  onError: (error: unknown) => void;
}

export function readRemoteSettings(key: string, options: RemoteOptions): RemoteSettings {
  const { scheduler, onError = (error) => console.error('rxtick:', show(key), error) } = options;
  checkFunction('onError', onError);
  return { key, timeout: readPeriod('timeout', options.timeout ?? 5000), onError, scheduler };
}

/** A call that was given up on still sits in the client. With this many, only one more a minute is tried. */
const MAX_UNANSWERED = 100;

/**
 * The timeout is waited out in this many steps, one after another. A blocked event loop then costs one step, and an answer
 * that came meanwhile is read before it is given up on.
 */
const STEPS = 10;

/** One subscription's dealings with a store that may fail or hang. */
export class Remote {
  readonly clock: Clock;
  private unanswered = 0;
  private calledAt = -Infinity;
  /** When the first call was made of those that have failed in a row. */
  private failingSince = Infinity;

  constructor(readonly settings: RemoteSettings) {
    this.clock = clockOf(settings.scheduler);
  }

  /**
   * The answer to one call, or an error after `timeout`. Once calls have failed for twice that long, one that was `wanted`
   * over `timeout` ago is not made. So a line survives one lost call, and no stale line builds up at a store that is away.
   */
  call<T>(action: () => PromiseLike<T>, wanted = Infinity): Observable<T> {
    const { monotonic } = this.clock;
    const { key, timeout } = this.settings;
    const now = monotonic.now();
    const silence = throwError(
      () => new DOMException(`No answer about ${show(key)} within ${formatDuration(timeout)}`, 'TimeoutError'),
    );
    const isStale = now >= this.failingSince + 2 * timeout && now >= wanted + timeout;
    if (isStale || (this.unanswered >= MAX_UNANSWERED && now < this.calledAt + MINUTE)) return silence;

    const patience = waitFor(monotonic, timeout / STEPS).pipe(repeat(STEPS), ignoreElements());
    return race(
      defer(() => this.ask(action)),
      concat(patience, silence),
    ).pipe(
      tap({
        next: () => (this.failingSince = Infinity),
        error: () => (this.failingSince = Math.min(this.failingSince, now)),
      }),
    );
  }

  private async ask<T>(action: () => PromiseLike<T>): Promise<T> {
    this.calledAt = this.clock.monotonic.now();
    this.unanswered++;
    try {
      const result = await action();
      // Calls on a connection that was lost may never end, and must not count against a store that is back.
      this.unanswered = 0;
      return result;
    } catch (error) {
      this.unanswered = Math.max(this.unanswered - 1, 0);
      throw error;
    }
  }
}
