import { map, type Observable } from 'rxjs';
import type { Work } from '../Run.js';
import { HANDOVER, type Handover } from './handover.js';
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
  const settings = readPollSettings(work, period, options);
  const handover: Handover<PollState<T>> = {
    controls: settings.controls,
    resume: (controls, last, onStart) => pollProgress({ ...settings, controls }, last, onStart),
  };
  return Object.assign(pollProgress(settings).pipe(map(({ value }) => value)), { [HANDOVER]: handover });
}
