import type { Observable, SchedulerLike } from 'rxjs';
import type { Tick } from '../sources/Tick.js';

/** How a run ended. */
export type Outcome<T> =
  | { status: 'ok'; value: T }
  | { status: 'failed'; error: unknown }
  | { status: 'timeout'; error?: unknown }
  | { status: 'superseded' }
  | { status: 'skipped'; reason?: 'elsewhere' }
  | { status: 'cancelled'; reason?: 'lease lost' };

/**
 * What became of one tick. `startedAt` is epoch ms, and `durationMs` is on the monotonic clock. If the work never started,
 * `startedAt` is the time at which the tick was given up, and `durationMs` is 0.
 *
 * A `timeout` has the `error` of the last failed attempt, if any attempt failed. Only a lease gives a `reason`.
 *
 * @example
 * if (run.status === 'ok') show(run.value);
 * else if (run.status === 'failed') report(run.error);
 */
export type Run<T, I = Tick> = { tick: I; startedAt: number; durationMs: number } & Outcome<T>;

/**
 * The second argument of `Work`. It can be passed whole to `sleep` and `deadlineSignal`.
 *
 * @example
 * timeoutSwitch((tick, context) => sleep('1s', context));
 */
export interface WorkContext {
  /** It is aborted when the run is cancelled. Its reason is named `TimeoutError` or `AbortError`. */
  signal: AbortSignal;
  /** The scheduler in force. Pass it to whatever the work waits on. */
  scheduler: SchedulerLike;
  /** With a lease: a number that rises with each new holding. Your own writes can refuse a lower one. */
  fence?: number;
}

/**
 * What to do for a tick. It returns a value, a promise, or an Observable whose last value counts. Arrays and strings are
 * plain values.
 *
 * @example
 * const ping: Work<number> = async (tick, { signal }) => (await fetch('/health', { signal })).status;
 */
export type Work<T, I = Tick> = (tick: I, context: WorkContext) => Observable<T> | PromiseLike<T> | T;
