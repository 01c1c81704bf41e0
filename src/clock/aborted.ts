import { defer, fromEvent, map, NEVER, type Observable, of, take } from 'rxjs';
import { refuse } from '../base/ScheduleError.js';

/** Emits a signal's reason when it aborts, or at once if it has. */
export function aborted(signal: AbortSignal | undefined): Observable<unknown> {
  if (signal === undefined) return NEVER;
  if (typeof signal?.aborted !== 'boolean')
    refuse('signal', signal, 'must be an AbortSignal, such as controller.signal');
  return defer(() => (signal.aborted ? of(undefined) : fromEvent(signal, 'abort'))).pipe(
    take(1),
    map((): unknown => signal.reason),
  );
}
