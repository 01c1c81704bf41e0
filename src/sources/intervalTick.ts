import { defer, map, Observable } from 'rxjs';
import type { SchedulerOptions } from '../clock/Clock.js';
import { clockOf } from '../clock/clockOf.js';
import { Stopwatch } from '../clock/Stopwatch.js';
import { readUnref, type UnrefOptions } from '../clock/unref.js';
import { intervals } from '../schedules/kinds/intervals.js';
import { type JitterMode, jitterRange, readMode } from '../schedules/combinators/jitterRange.js';
import { readList } from '../base/lists.js';
import { randomSeed, readSeed, type Seed } from '../schedules/combinators/random.js';
import { checkOptions, readCount } from '../base/checks.js';
import { readDelay, readPeriod } from '../time/parseDuration.js';
import type { DurationInput } from '../time/readDuration.js';
import { refuse } from '../base/ScheduleError.js';
import { copyTick, type Tick } from './Tick.js';
import { DEFAULT_MAX_CATCH_UP, Ticker } from './Ticker.js';

/**
 * The options of `intervalTick`.
 *
 * @example
 * intervalTick('30s', { delay: '5s', jitter: { amount: '3s', mode: 'avg' } });
 */
export interface IntervalTickOptions extends SchedulerOptions, UnrefOptions {
  /** The wait for the first tick, after which the periods begin. Default: the first period. */
  delay?: DurationInput | undefined;
  /** Adds one tick, synchronously, at subscription. */
  immediate?: boolean | undefined;
  /** Varies each period by up to `amount`. `'add'` (default) lengthens the mean period, `'sub'` shortens it, and `'avg'` keeps it. */
  jitter?: { amount: DurationInput; mode?: JitterMode | undefined; seed?: Seed | undefined } | undefined;
  /** The most overdue ticks to deliver. Earlier ones are counted in `missed`. Default: 1,000. */
  maxCatchUp?: number | undefined;
}

/**
 * Emits ticks at a fixed rate, counted from the subscription. It does not drift, and it ignores changes of the wall
 * clock. Given a list of periods, it uses each one once and then repeats the last.
 *
 *     intervalTick(4):          ^---a---b---c---d
 *     intervalTick([1, 2, 4]):  ^a-b---c---d---e-
 */
export function intervalTick(
  period: DurationInput | readonly DurationInput[],
  options: IntervalTickOptions = {},
): Observable<Tick> {
  checkOptions('intervalTick', options, ['delay', 'immediate', 'jitter', 'maxCatchUp', 'unref']);
  const { delay, immediate, jitter = { amount: 0 }, scheduler } = options;
  const periods = readList<DurationInput>('period', period).map((each) => readPeriod('period', each));
  if (periods.length === 0) refuse('period', period, 'needs at least one duration');
  const waits = delay === undefined ? periods : [readDelay('delay', delay), ...periods];
  const maxCatchUp = readCount('maxCatchUp', options.maxCatchUp ?? DEFAULT_MAX_CATCH_UP, 1);
  const unref = readUnref(options);

  checkOptions('jitter', jitter, ['amount', 'mode', 'seed']);
  const range = jitterRange(readDelay('jitter.amount', jitter.amount), readMode(jitter.mode));
  if (periods.some((each) => each + range.least < 0))
    refuse('jitter.amount', jitter.amount, 'would take more off a period than it has');
  const seed = jitter.seed === undefined ? undefined : readSeed('jitter.seed', jitter.seed);

  return defer(() => {
    const stopwatch = new Stopwatch(clockOf(scheduler));
    const schedule = intervals(waits, { ...range, seed: seed ?? randomSeed() });
    // The stopwatch starts at 0, and with no delay that is already the first occurrence.
    const settings = { schedule, immediate, since: -1, maxCatchUp, resyncAfter: Infinity, unref };
    return new Observable<Tick>((subscriber) => new Ticker(subscriber, stopwatch, settings).start(0, settings)).pipe(
      map((tick) => {
        const zero = stopwatch.zeroOnWallClock();
        return copyTick(tick, {
          scheduledAt: zero + tick.scheduledAt,
          firedAt: zero + tick.firedAt,
          nextAt: zero + tick.nextAt!,
        });
      }),
    );
  });
}
