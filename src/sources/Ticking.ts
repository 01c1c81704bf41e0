import { Observable } from 'rxjs';
import type { SchedulerOptions } from '../clock/Clock.js';
import { clockOf } from '../clock/clockOf.js';
import { SCHEDULE_OPTIONS, type ScheduleOptions } from '../schedules/text/scheduleText.js';
import { nextOf, type Schedule } from '../schedules/Schedule.js';
import { localTimeOf } from '../schedules/localTimeOf.js';
import { readCount } from '../base/checks.js';
import { readDelay } from '../time/parseDuration.js';
import type { DurationInput } from '../time/readDuration.js';
import { type InstantInput, readInstant } from '../time/readInstant.js';
import { HOUR } from '../time/units.js';
import { readWhen } from './readWhen.js';
import type { Tick } from './Tick.js';
import { DEFAULT_MAX_CATCH_UP, Ticker } from './Ticker.js';

/**
 * The options of `wallClockTick`. Those of `cron` and `every` apply when it is given text or a duration.
 *
 * @example
 * wallClockTick('1h', { timeZone: 'Asia/Kolkata', offset: '5m', immediate: true });
 */
export interface WallClockTickOptions extends ScheduleOptions, SchedulerOptions {
  /** Adds one tick, synchronously, at subscription. */
  immediate?: boolean | undefined;
  /** First replays the occurrences after this instant. */
  since?: InstantInput | undefined;
  /** The most overdue ticks to deliver; earlier ones count as `missed`. Default: 1,000. */
  maxCatchUp?: number | undefined;
  /** A clock set back by more than this is a correction, and the schedule follows it. Default: 3 hours. */
  resyncAfter?: DurationInput | undefined;
}

export const TICKING_OPTIONS = [...SCHEDULE_OPTIONS, 'immediate', 'since', 'maxCatchUp', 'resyncAfter'];

/** The arguments of `wallClockTick`, checked. */
export interface Ticking extends SchedulerOptions {
  schedule: Schedule;
  immediate: boolean | undefined;
  since: number | undefined;
  maxCatchUp: number;
  resyncAfter: number;
}

export function readTicking(when: Schedule | DurationInput, options: WallClockTickOptions): Ticking {
  const schedule = readWhen(when, options);
  const { immediate, since, maxCatchUp = DEFAULT_MAX_CATCH_UP, resyncAfter, scheduler } = options;
  return {
    schedule,
    immediate,
    since: since === undefined ? undefined : readSince(since, schedule, options),
    maxCatchUp: readCount('maxCatchUp', maxCatchUp, 1),
    resyncAfter: resyncAfter === undefined ? 3 * HOUR : readDelay('resyncAfter', resyncAfter),
    scheduler,
  };
}

export function startTicking({
  schedule,
  immediate,
  since,
  maxCatchUp,
  resyncAfter,
  scheduler,
}: Ticking): Observable<Tick> {
  return new Observable((subscriber) => {
    const clock = clockOf(scheduler);
    const now = clock.now();
    const next = nextOf(schedule, Math.min(since ?? now, now));
    const first = immediate ? Math.min(next ?? now, now) : next;
    new Ticker(subscriber, clock, schedule, maxCatchUp, resyncAfter).start(first, now, immediate);
  });
}

function readSince(since: InstantInput, schedule: Schedule, { timeZone, gap, fold }: ScheduleOptions): number {
  return readInstant('since', since, () =>
    localTimeOf(schedule, { timeZone: schedule.timeZone ?? timeZone, gap, fold }),
  );
}
