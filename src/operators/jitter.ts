import { defer, map, type MonoTypeOperatorFunction } from 'rxjs';
import type { SchedulerOptions } from '../clock/Clock.js';
import { clockOf } from '../clock/clockOf.js';
import { releaseInOrder } from '../clock/releaseInOrder.js';
import { pick, randomSeed, readSeed, type Seed } from '../schedules/combinators/random.js';
import { hasScheduledAt } from '../sources/Tick.js';
import { checkOptions } from '../base/checks.js';
import { readDelay } from '../time/parseDuration.js';
import type { DurationInput } from '../time/readDuration.js';

export interface JitterOptions extends SchedulerOptions {
  /** Makes the delays repeatable. */
  seed?: Seed | undefined;
  /** Gives every value the same delay, hashed from this: a host name, say. */
  key?: string | undefined;
}

/**
 * Delays each value by 0 to `max`, in order, losing none. A tick's delay counts from its `scheduledAt`, so one that is
 * late already is not delayed twice.
 *
 *     ticks:   --a-------b-------c-----
 *     output:  -----a-----b---------c--
 */
export function jitter<T>(max: DurationInput, options: JitterOptions = {}): MonoTypeOperatorFunction<T> {
  checkOptions('jitter', options, ['seed', 'key']);
  const longest = readDelay('jitter', max);
  const { scheduler } = options;
  const seed = options.seed === undefined ? undefined : readSeed('seed', options.seed);
  const key = options.key === undefined ? undefined : readSeed('key', options.key);

  return (source) =>
    defer(() => {
      const clock = clockOf(scheduler);
      const ownSeed = seed ?? (key === undefined ? randomSeed() : 0);
      return source.pipe(
        map((value, index) => {
          const late = hasScheduledAt(value) ? Math.max(clock.now() - value.scheduledAt, 0) : 0;
          return { value, due: clock.monotonic.now() + pick(ownSeed, key ?? index, longest) - late };
        }),
        releaseInOrder(clock.monotonic),
      );
    });
}
