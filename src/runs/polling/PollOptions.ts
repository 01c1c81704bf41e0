import { NEVER, type Observable, type ObservableInput } from 'rxjs';
import { checkFunction, checkOptions } from '../../base/checks.js';
import { readUnref, type UnrefOptions } from '../../clock/unref.js';
import { readNotifier } from '../../operators/readNotifier.js';
import { readDelay, readPeriod } from '../../time/parseDuration.js';
import type { DurationInput } from '../../time/readDuration.js';
import { MINUTE } from '../../time/units.js';
import type { RunOptions } from '../RunOptions.js';
import type { PollState } from './PollState.js';
import type { RetryAfter } from './retryAfter.js';

/** A duration, or a function that gives one for each state. It gives `false` to end the poll. */
export type PollPeriod<T> = DurationInput | ((state: PollState<T>) => DurationInput | false);

/**
 * The options of `poll`.
 *
 * @example
 * const options: PollOptions = { timeout: '10s', pauseWhen: [pageHidden(), pageOffline()], refreshOn: saved$ };
 */
export interface PollOptions extends Pick<RunOptions, 'timeout' | 'retry' | 'until' | 'scheduler'>, UnrefOptions {
  /** Each failure in a row doubles the wait, up to this. The wait is never less than the period. Default: 5 minutes. */
  maxBackoff?: DurationInput | undefined;
  /**
   * Finds in an error how long, or until when, no run may start. If it throws or gives anything else, there is no ban.
   * By default `poll` reads the `Retry-After` header, up to a day.
   */
  retryAfter?: RetryAfter | undefined;
  /** No run starts while any of these last said `true`. */
  pauseWhen?: ObservableInput<boolean> | readonly ObservableInput<boolean>[] | undefined;
  /** Each value starts a run now, also in a pause, and cancels the run that is going. */
  refreshOn?: ObservableInput<unknown> | undefined;
}

/** The arguments of `poll`, checked. */
export interface PollSettings<T> {
  /** The wait after a state, with its backoff, or `undefined` if no run follows. */
  waitAfter(state: PollState<T>): number | undefined;
  retryAfter: RetryAfter | undefined;
  pauses: Observable<boolean>[];
  refreshes: Observable<unknown>;
  unref: boolean;
  runOptions: RunOptions;
}

export function readPollSettings<T>(period: PollPeriod<T>, options: PollOptions): PollSettings<T> {
  checkOptions('poll', options, [
    'timeout',
    'retry',
    'until',
    'maxBackoff',
    'retryAfter',
    'pauseWhen',
    'refreshOn',
    'unref',
  ]);
  const {
    maxBackoff = 5 * MINUTE,
    retryAfter,
    pauseWhen = [],
    refreshOn = NEVER,
    timeout,
    retry,
    until,
    scheduler,
  } = options;
  if (typeof period !== 'function') readPeriod('period', period);
  if (retryAfter !== undefined) checkFunction('retryAfter', retryAfter);
  const longest = readDelay('maxBackoff', maxBackoff);

  return {
    waitAfter(state) {
      const given = typeof period === 'function' ? period(state) : period;
      if (given === false) return undefined;
      const ms = readPeriod('period', given);
      return Math.max(ms, Math.min(ms * 2 ** state.failures, longest));
    },
    retryAfter,
    pauses: [pauseWhen].flat().map((pause) => readNotifier('pauseWhen', pause as ObservableInput<boolean>)),
    refreshes: readNotifier('refreshOn', refreshOn),
    unref: readUnref(options),
    runOptions: { timeout, retry, until, scheduler },
  };
}
