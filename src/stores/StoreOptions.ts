import { checkFunction } from '../base/checks.js';
import { show } from '../base/ScheduleError.js';
import type { SchedulerOptions } from '../clock/Clock.js';
import { readPeriod } from '../time/parseDuration.js';
import type { DurationInput } from '../time/readDuration.js';

/**
 * The options of the functions that call a store or a queue: `claimTick`, `checkpoint`, `resumeTick` and `enqueue`.
 *
 * @example
 * claimTick(store, 'report', { timeout: '10s', onError: (error) => log.warn(error) });
 */
export interface StoreOptions extends SchedulerOptions {
  /** How long a call may go unanswered, from when it is sent, before it counts as failed. Default: 5 seconds. */
  timeout?: DurationInput | undefined;
  /** Is told of each failure. Default: `console.error`. */
  onError?: ((error: unknown) => void) | undefined;
}

export const STORE_OPTIONS = ['timeout', 'onError'];
export const DEFAULT_TIMEOUT = 5000;

/** `StoreOptions`, checked, with the key that errors name. */
export interface StoreSettings extends SchedulerOptions {
  key: string;
  timeout: number;
  onError: (error: unknown) => void;
}

export function readStoreSettings(key: string, { timeout, onError, scheduler }: StoreOptions): StoreSettings {
  return {
    key,
    onError: readOnError(key, onError),
    timeout: readPeriod('timeout', timeout ?? DEFAULT_TIMEOUT),
    scheduler,
  };
}

export function readOnError(key: string, onError: StoreOptions['onError']): (error: unknown) => void {
  if (onError === undefined) return (error) => console.error('rxtick:', show(key), error);
  checkFunction('onError', onError);
  return onError;
}
