import { Observable } from 'rxjs';
import { checkOptions, readCount } from '../base/checks.js';
import type { SchedulerOptions } from '../clock/Clock.js';
import { clockOf } from '../clock/clockOf.js';
import { readUnref, type UnrefOptions } from '../clock/unref.js';
import { localTimeOf } from '../schedules/localTimeOf.js';
import type { Schedule } from '../schedules/Schedule.js';
import { SCHEDULE_OPTIONS, type ScheduleOptions } from '../schedules/text/scheduleText.js';
import { readDelay } from '../time/parseDuration.js';
import type { DurationInput } from '../time/readDuration.js';
import type { InstantInput } from '../time/readInstant.js';
import { readIsoInstant } from '../time/readIsoInstant.js';
import { HOUR } from '../time/units.js';
import { readWhen } from './readWhen.js';
import type { Tick } from './Tick.js';
import { DEFAULT_MAX_CATCH_UP, Ticker, type TickSettings } from './Ticker.js';

/**
 * The options of `wallClockTick` and `switchSchedule`. The options of `cron` and `every` apply when the schedule is
 * given as text or as a duration.
 *
 * @example
 * wallClockTick('1h', { timeZone: 'Asia/Kolkata', offset: '5m', immediate: true });
 */
export interface WallClockTickOptions extends ScheduleOptions, SchedulerOptions, UnrefOptions {
  /** Adds one tick at subscription. It comes synchronously, unless `since` puts a replay before it. */
  immediate?: boolean | undefined;
  /** The occurrences after this instant are replayed first. */
  since?: InstantInput | undefined;
  /** The most overdue ticks to deliver. Earlier ones are counted in `missed`. Default: 1,000. */
  maxCatchUp?: number | undefined;
  /** If the clock is set back by more than this, the schedule follows the new time. Default: 3 hours. */
  resyncAfter?: DurationInput | undefined;
}

export const TICK_OPTIONS = [...SCHEDULE_OPTIONS, 'immediate', 'since', 'maxCatchUp', 'resyncAfter', 'unref'];

/**
 * Emits one tick for each occurrence of a `Schedule`, a period or cron text. Ticks come in order, never early, and
 * without drift.
 *
 *     clock:                  :00   :05   :10   :15   :20   :25
 *     asleep:                          zzzzzzzzzzzzzz
 *     wallClockTick('5m'):    --^---a----------------(bcd)--e--
 *
 * After a stall or a sleep, the overdue ticks arrive oldest first, up to `maxCatchUp` of them. If the clock is set
 * back, no tick repeats, unless it is set back by more than `resyncAfter`.
 */
export function wallClockTick(when: Schedule | DurationInput, options: WallClockTickOptions = {}): Observable<Tick> {
  checkOptions('wallClockTick', options, TICK_OPTIONS);
  return ticksOf(readTickSettings(when, options));
}

/** At the call: the arguments become a schedule and numbers. Bad input throws here. */
export function readTickSettings(when: Schedule | DurationInput, options: WallClockTickOptions): TickSettings {
  const schedule = readWhen(when, options);
  const { immediate, since, maxCatchUp = DEFAULT_MAX_CATCH_UP, resyncAfter, scheduler } = options;
  return {
    schedule,
    immediate,
    since: since === undefined ? undefined : readSince(since, schedule, options),
    maxCatchUp: readCount('maxCatchUp', maxCatchUp, 1),
    resyncAfter: resyncAfter === undefined ? 3 * HOUR : readDelay('resyncAfter', resyncAfter),
    unref: readUnref(options),
    scheduler,
  };
}

/** At subscription: a ticker on the real clock, or on a test's, sets a timer for the first occurrence. */
export function ticksOf(settings: TickSettings): Observable<Tick> {
  return new Observable((subscriber) => {
    const clock = clockOf(settings.scheduler);
    new Ticker(subscriber, clock, settings).start(clock.now(), settings);
  });
}

function readSince(since: InstantInput, schedule: Schedule, { timeZone, gap, fold }: ScheduleOptions): number {
  return readIsoInstant('since', since, () =>
    localTimeOf(schedule, { timeZone: schedule.timeZone ?? timeZone, gap, fold }),
  );
}
