import { defer, filter, map, type MonoTypeOperatorFunction } from 'rxjs';
import type { SchedulerOptions } from '../clock/Clock.js';
import type { Tick } from '../sources/Tick.js';
import { checkOptions } from '../base/checks.js';
import { readDelay } from '../time/parseDuration.js';
import type { DurationInput } from '../time/readDuration.js';
import { MissedCount } from './MissedCount.js';

export interface SkipMissedOptions extends SchedulerOptions {
  /** Also drops a tick that fired more than this long after its time. */
  grace?: DurationInput | undefined;
}

/**
 * Drops each tick whose successor was already due when it fired, so that a backlog becomes its latest tick. The next
 * tick to pass counts the dropped ones in `missed`.
 *
 *     ticks:   --a----------(bcd)--e--
 *     output:  --a----------d------e--      d.missed is 2
 */
export function skipMissed<T extends Tick = Tick>(options: SkipMissedOptions = {}): MonoTypeOperatorFunction<T> {
  checkOptions('skipMissed', options, ['grace']);
  const grace = options.grace === undefined ? Infinity : readDelay('grace', options.grace);
  const isStale = ({ scheduledAt, firedAt, nextAt }: Tick): boolean =>
    (nextAt ?? Infinity) <= firedAt || firedAt - scheduledAt > grace;

  return (ticks) =>
    defer(() => {
      const missed = new MissedCount();
      return ticks.pipe(
        filter((tick) => {
          if (!isStale(tick)) return true;
          missed.drop(tick);
          return false;
        }),
        map((tick) => missed.pass(tick)),
      );
    });
}
