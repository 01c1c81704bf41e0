import { filter, map, type MonoTypeOperatorFunction, type Observable, pipe, tap } from 'rxjs';
import { hasScheduledAt, type Tick } from '../sources/Tick.js';
import { refuse } from '../base/ScheduleError.js';
import { inLine } from './inLine.js';
import type { Remote, RemoteSettings } from './Remote.js';

/**
 * Takes each tick to the store, and passes those for which the answer is `true`. It errors on anything but a tick: an
 * operator in the wrong place would otherwise give every value the same identity.
 */
export function admitTicks<T extends Tick>(
  subject: string,
  settings: RemoteSettings,
  ask: (tick: T, remote: Remote, wanted: number) => Observable<boolean>,
): MonoTypeOperatorFunction<T> {
  return pipe(
    tap((tick: T) => {
      if (!hasScheduledAt(tick))
        refuse(`${subject} input`, tick, `is not a tick; put ${subject} after a source of ticks, and before the work`);
    }),
    inLine(settings, ask),
    filter(({ answer }) => answer === true),
    map(({ value }) => value),
  );
}
