import { show } from '../base/ScheduleError.js';
import type { Run } from '../runs/Run.js';
import type { Tick } from '../sources/Tick.js';

/**
 * What happens to the jobs of a `JobGroup` in this process. Every tick has an `end`, but only a tick whose work starts has
 * a `start`. An `error` comes from the store, or from a custom schedule that throws.
 *
 * @example
 * jobs.events.subscribe((event) => event.type === 'end' && log.info(event.name, event.run.status));
 */
export type JobEvent =
  | { type: 'start'; name: string; tick: Tick }
  | { type: 'end'; name: string; run: Run<unknown> }
  | { type: 'stale'; name: string; lastOkAt: number | undefined }
  | { type: 'error'; name: string; error: unknown };

/** Keeps a failure from passing in silence when nobody listens to the events. */
export function logFailure(event: JobEvent): void {
  const log = (...what: unknown[]): void => console.error('rxtick: job', show(event.name), ...what);
  if (event.type === 'error') log('has an error:', event.error);
  else if (event.type === 'stale') log('is stale: no run has been ok for too long');
  else if (event.type === 'end') {
    const { run } = event;
    if (run.status === 'failed') log('failed:', run.error);
    else if (run.status === 'timeout')
      log('timed out', ...('error' in run ? ['after an attempt had failed:', run.error] : []));
    else if (run.status === 'cancelled' && run.reason) log('was cancelled:', run.reason);
  }
}
