import { map, merge, NEVER, type Observable } from 'rxjs';
import type { Work } from '../Run.js';
import { timeoutSwitch } from '../timeoutSwitch.js';
import { HANDOVER, type Handover, type Progress } from './handover.js';
import { type PollOptions, type PollPeriod, readPollSettings } from './PollOptions.js';
import { pollProgress } from './pollProgress.js';
import type { PollState } from './PollState.js';

/**
 * Keeps a value fresh. It runs `work` at once. When a run ends, it waits for `period` and runs it again, so requests
 * never overlap. After a failure it waits longer, and it obeys `Retry-After`.
 *
 * It emits nothing until the first run has ended. From then on it emits its state whenever a run starts or ends.
 *
 *     work:    aaa    bbb#        ccc
 *     output:  ---A---r--F--------r--C---      r is running; F has b's error, and still a's value
 *
 * @example
 * poll((_, { signal }) => loadOrders(signal), '10s', { timeout: '5s', pauseWhen: [pageHidden(), pageOffline()] });
 */
export function poll<T>(work: Work<T>, period: PollPeriod<T>, options: PollOptions = {}): Observable<PollState<T>> {
  const settings = readPollSettings(period, options);
  // Each subscription makes a policy of its own. This one only checks the work and the options at the call.
  timeoutSwitch(work, settings.runOptions);

  const handover: Handover<PollState<T>> = {
    refreshes: settings.refreshes,
    resume: (last, refreshes) =>
      pollProgress(work, { ...settings, refreshes: merge(settings.refreshes, refreshes) }, readable(last)),
  };
  return Object.assign(handover.resume(undefined, NEVER).pipe(map(({ value }) => value)), { [HANDOVER]: handover });
}

/** Another version of the page may have shared something else under the same name. The poll then starts afresh. */
function readable<T>(last: Progress<PollState<T>> | undefined): typeof last {
  const { from, ms, banMs } = last?.rest ?? { from: 0, ms: 0, banMs: 0 };
  return [last?.value?.failures, from, ms, banMs].every(Number.isFinite) ? last : undefined;
}
