import { EMPTY, map, type MonoTypeOperatorFunction, pipe, tap } from 'rxjs';
import type { Run } from '../runs/Run.js';
import { hasScheduledAt, type Tick } from '../sources/Tick.js';
import { refuse } from '../base/ScheduleError.js';
import { inLine } from './inLine.js';
import { Mark } from './Mark.js';
import type { RemoteOptions } from './Remote.js';
import type { TickStore } from './TickStore.js';

const FINISHED = ['ok', 'failed', 'timeout'];

/**
 * Goes after the work, and raises the mark when a run ends `ok`, `failed` or `timeout`. With `resumeTick`, a crash in the
 * middle of a run then repeats that tick: at least once. Each run is passed on when the store has answered, or failed to.
 *
 * @example
 * resumeTick(store, 'report', '@daily').pipe(timeoutConcat(report), checkpoint(store, 'report'));
 */
export function checkpoint<R extends Run<unknown, Tick>>(
  store: TickStore,
  key: string,
  options: RemoteOptions = {},
): MonoTypeOperatorFunction<R> {
  const mark = new Mark('checkpoint', store, key, options);
  return pipe(
    tap((run: R) => {
      if (!run?.status || !hasScheduledAt(run.tick))
        refuse(
          'checkpoint input',
          run,
          'is not the run of a tick; put checkpoint straight after timeoutConcat or its like',
        );
    }),
    inLine(mark.settings, (run: R, remote, wanted) =>
      FINISHED.includes(run.status) ? mark.raise(remote, run.tick.scheduledAt, wanted) : EMPTY,
    ),
    map(({ value }) => value),
  );
}
