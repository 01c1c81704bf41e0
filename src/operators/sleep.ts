import { firstValueFrom, map } from 'rxjs';
import type { SchedulerOptions } from '../clock/Clock.js';
import { timerFor, type DateOrDuration } from '../clock/timerFor.js';
import { checkOptions } from '../base/checks.js';
import { takeUntilAborted } from './takeUntilAborted.js';

/**
 * The options of `sleep`. The context that work is given fits them.
 *
 * @example
 * timeoutSwitch((tick, context) => sleep('5s', context));
 */
export interface SleepOptions extends SchedulerOptions {
  /** When this signal aborts, the sleep ends early and gives `false`. */
  signal?: AbortSignal | undefined;
}

/**
 * Waits until a `Date`, or for a duration, and then gives `true`. If the signal aborts first, it gives `false` at once. The
 * promise never rejects.
 *
 * @example
 * while (await sleep('30s', { signal })) await refresh();
 */
export function sleep(when: DateOrDuration, options: SleepOptions = {}): Promise<boolean> {
  checkOptions('sleep', options, ['signal', 'fence']); // a whole `WorkContext` is welcome
  const slept = timerFor(when, options.scheduler, 'next turn').pipe(
    map(() => true),
    takeUntilAborted(options.signal),
  );
  return firstValueFrom(slept, { defaultValue: false });
}
