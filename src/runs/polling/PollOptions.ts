import { combineLatest, concat, map, merge, NEVER, type Observable, type ObservableInput, of } from 'rxjs';
import { checkFunction, checkOptions } from '../../base/checks.js';
import { readUnref, type UnrefOptions } from '../../clock/unref.js';
import { readNotifier } from '../../operators/readNotifier.js';
import { readDelay, readPeriod } from '../../time/parseDuration.js';
import type { DurationInput } from '../../time/readDuration.js';
import { MINUTE } from '../../time/units.js';
import type { Work } from '../Run.js';
import { readRunSettings, type RunOptions, type RunSettings } from '../RunOptions.js';
import { strictWork } from '../strictWork.js';
import type { Controls } from './Loop.js';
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
   * Finds in an error how long, or until when, no run may start. It gives a duration, a `Date`, or the text of a
   * `Retry-After` header, so `'60'` is 60 seconds. If it throws or gives anything else, only the backoff applies. By
   * default `poll` reads the `Retry-After` header, up to a day.
   */
  retryAfter?: RetryAfter | undefined;
  /** No run starts while any of these last said `true`. */
  pauseWhen?: ObservableInput<boolean> | readonly ObservableInput<boolean>[] | undefined;
  /** Each value of any of these starts a run now, also in a pause, and cancels the run that is going. */
  refreshOn?: ObservableInput<unknown> | readonly ObservableInput<unknown>[] | undefined;
}

/** The arguments of `poll`, checked. */
export interface PollSettings<T> extends Pick<RunSettings, 'timeout' | 'retry' | 'scheduler'> {
  work: Work<T>;
  /** The wait after a state, with its backoff, or `undefined` if no run follows. */
  waitAfter(state: PollState<T>): number | undefined;
  retryAfter: RetryAfter | undefined;
  controls: Controls;
  unref: boolean;
}

const OPTIONS = ['timeout', 'retry', 'until', 'maxBackoff', 'retryAfter', 'pauseWhen', 'refreshOn', 'unref'];

export function readPollSettings<T>(work: Work<T>, period: PollPeriod<T>, options: PollOptions): PollSettings<T> {
  checkFunction('work', work);
  if (typeof period !== 'function') readPeriod('period', period);
  checkOptions('poll', options, OPTIONS);
  const { timeout, retry, until = NEVER, scheduler } = readRunSettings('poll', options, ...OPTIONS);
  const { maxBackoff = 5 * MINUTE, retryAfter, pauseWhen, refreshOn } = options;
  const longest = readDelay('maxBackoff', maxBackoff);
  if (retryAfter !== undefined) checkFunction('retryAfter', retryAfter);

  return {
    work: strictWork(work),
    timeout,
    retry,
    retryAfter,
    scheduler,
    unref: readUnref(options),
    controls: {
      paused: anyTrue(readList('pauseWhen', pauseWhen)),
      refreshes: merge(...readList('refreshOn', refreshOn)),
      until,
    },
    waitAfter(state) {
      const given = typeof period === 'function' ? period(state) : period;
      if (given === false) return undefined;
      const ms = readPeriod('period', given);
      return Math.max(ms, Math.min(ms * 2 ** state.failures, longest));
    },
  };
}

function readList(subject: string, inputs: unknown = []): Observable<unknown>[] {
  return [inputs].flat().map((input) => readNotifier(subject, input as ObservableInput<unknown>));
}

/** One that has said nothing yet counts as `false`. */
function anyTrue(conditions: Observable<unknown>[]): Observable<boolean> {
  return combineLatest(conditions.map((each) => concat(of(false), each))).pipe(map((all) => all.some(Boolean)));
}
