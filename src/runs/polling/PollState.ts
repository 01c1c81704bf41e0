/**
 * What `poll` emits. Times are epoch milliseconds.
 *
 * @example
 * const label = ({ error, value }: PollState<string>) => (error ? `${value} (out of date)` : value);
 */
export interface PollState<T> {
  /** The value of the last run that succeeded. It stays through failures. */
  value: T | undefined;
  /** The error of the last run, which is a `TimeoutError` for a timeout. It is `undefined` after a success. */
  error: unknown;
  /** Whether a run is going. */
  running: boolean;
  /** How many runs in a row have failed. */
  failures: number;
  /** When the last successful run ended. */
  updatedAt: number | undefined;
  /** When the next run is due. It is `undefined` while a run is going, and when no run will follow. */
  nextAt: number | undefined;
}
