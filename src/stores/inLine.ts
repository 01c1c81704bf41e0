import { defer, map, type Observable, type OperatorFunction, tap } from 'rxjs';
import { timeoutConcat } from '../runs/timeoutConcat.js';
import { show } from '../base/ScheduleError.js';
import { Remote, type RemoteSettings } from './Remote.js';

const MAX_WAITING = 10_000;

/**
 * Takes each value to the store, one at a time and in order: a later mark that overtook an earlier one would lose it.
 * Emits each value with its answer, which is undefined after a failure that `onError` has been told of.
 */
export function inLine<I, T>(
  settings: RemoteSettings,
  visit: (value: I, remote: Remote, wanted: number) => Observable<T>,
): OperatorFunction<I, { value: I; answer: T | undefined }> {
  const { key, onError, scheduler } = settings;
  return (source) =>
    defer(() => {
      const remote = new Remote(settings);
      return source.pipe(
        map((value) => ({ value, wanted: remote.clock.monotonic.now() })),
        timeoutConcat(({ value, wanted }) => visit(value, remote, wanted), { maxQueue: MAX_WAITING, scheduler }),
        tap((run) => {
          if (run.status === 'failed') onError(run.error);
          if (run.status === 'skipped')
            onError(new RangeError(`The store is over ${MAX_WAITING} calls behind for ${show(key)}`));
        }),
        map((run) => ({ value: run.tick.value, answer: run.status === 'ok' ? run.value : undefined })),
      );
    });
}
