import { firstValueFrom, map } from 'rxjs';
import type { SchedulerOptions } from '../clock/Clock.js';
import { timerFor, type DateOrDuration } from '../clock/timerFor.js';
import { checkOptions } from '../base/checks.js';
import { takeUntilAborted } from './takeUntilAborted.js';

export interface SleepOptions extends SchedulerOptions {
  signal?: AbortSignal | undefined;
}

/**
 * Resolves `true` at a `Date` or after a duration, or `false` as soon as the signal aborts. It never rejects.
 *
 * @example
 * while (await sleep('30s', { signal })) await poll();
 */
export function sleep(when: DateOrDuration, options: SleepOptions = {}): Promise<boolean> {
  checkOptions('sleep', options, ['signal', 'fence']); // a whole `WorkContext` is welcome
  const slept = timerFor(when, options.scheduler, 'next turn').pipe(
    map(() => true),
    takeUntilAborted(options.signal),
  );
  return firstValueFrom(slept, { defaultValue: false });
}
