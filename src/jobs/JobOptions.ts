import type { ObservableInput } from 'rxjs';
import type { SchedulerOptions } from '../clock/Clock.js';
import type { RunOptions } from '../runs/RunOptions.js';
import type { ScheduleOptions } from '../schedules/text/scheduleText.js';
import type { LeaseOptions } from '../stores/lease/lease.js';
import type { RecordStore } from '../stores/RecordStore.js';
import type { DurationInput } from '../time/readDuration.js';

/**
 * The options of one job. Each can also be given to the group, as the default for its jobs.
 *
 * @example
 * jobs.set('report', 'every weekday at 2am', report, { timeout: '1h', staleAfter: '4d' });
 */
export interface JobOptions
  extends
    Pick<ScheduleOptions, 'timeZone' | 'dialect'>,
    Pick<RunOptions, 'timeout' | 'retry'>,
    Pick<LeaseOptions, 'afterCrash'> {
  /**
   * What becomes of a tick that comes during a run. `'exhaust'` skips it, `'switch'` cancels the run, and `'concat'` queues
   * it. Default: `'exhaust'`, or `'concat'` if `catchUp` is `'all'`.
   */
  overlap?: 'exhaust' | 'switch' | 'concat' | undefined;
  /** Of the ticks missed in a sleep or in downtime, `'latest'` (default) runs the latest, and `'all'` runs up to 10,000. */
  catchUp?: 'latest' | 'all' | undefined;
  /** A tick that would start more than this long after it was due is `skipped`. */
  grace?: DurationInput | undefined;
  /** Delays each tick by the same time, up to this long. The delay is hashed from the job's name. */
  jitter?: DurationInput | undefined;
  /** Also runs the job when it is first set in this process. */
  immediate?: boolean | undefined;
  /** When no run has been `ok` for this long, the job is stale, and `events` says so once. */
  staleAfter?: DurationInput | undefined;
}

/**
 * The options of `JobGroup`.
 *
 * @example
 * new JobGroup({ store: redisStore(client), timeZone: 'Europe/Berlin', until: shutdownSignal() });
 */
export interface JobGroupOptions extends JobOptions, SchedulerOptions, Pick<LeaseOptions, 'ttl'> {
  /** With a store each run takes a lease, and all replicas share each job's pause and status. Default: memory. */
  store?: RecordStore | undefined;
  /** When it emits, `stop()` is called. */
  until?: ObservableInput<unknown> | undefined;
  /** With `true`, waiting for a tick does not keep a Node process alive. */
  unref?: boolean | undefined;
  /** The most runs at once in this process. Default: no limit. */
  concurrency?: number | undefined;
  /** After `stop()`, whatever still runs after this long is cancelled. Default: 20 seconds. */
  drain?: DurationInput | undefined;
  /** How long cancelled promise work gets to settle, so that its `finally` can finish. Default: 5 seconds. */
  cleanup?: DurationInput | undefined;
}

export const JOB_OPTIONS: (keyof JobOptions)[] = [
  'timeZone',
  'dialect',
  'timeout',
  'retry',
  'afterCrash',
  'overlap',
  'catchUp',
  'grace',
  'jitter',
  'immediate',
  'staleAfter',
];

export const GROUP_OPTIONS = [...JOB_OPTIONS, 'store', 'ttl', 'until', 'unref', 'concurrency', 'drain', 'cleanup'];
