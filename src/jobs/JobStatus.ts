import type { Run } from '../runs/Run.js';

/**
 * What `status` and `list` give. It is plain JSON: times are epoch milliseconds, and a field with no value is left out.
 *
 * @example
 * const { paused, lastRun } = await jobs.status('report');
 */
export interface JobStatus {
  name: string;
  /** The schedule, as text. */
  schedule: string;
  /** When the next tick is due, with its `jitter`. */
  nextAt?: number;
  /** Whether work is running, on any replica. */
  running: boolean;
  paused: boolean;
  /** Whether no run has been `ok` for `staleAfter`. */
  stale: boolean;
  /** How many runs have failed or timed out since the last that was `ok`. */
  failures: number;
  /** When the last `ok` run ended. */
  lastOkAt?: number;
  /** The last run that started and has ended. A skipped tick does not count. */
  lastRun?: LastRun;
}

/**
 * A run, as a job's status keeps it.
 *
 * @example
 * if (lastRun?.status === 'failed') alert(lastRun.error);
 */
export interface LastRun {
  scheduledAt: number;
  startedAt: number;
  durationMs: number;
  status: Run<unknown>['status'];
  /** The error's message, cut to 1,000 characters. */
  error?: string;
}
