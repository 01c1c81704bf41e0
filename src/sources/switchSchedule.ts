import { concatWith, ignoreElements, NEVER, Observable, type OperatorFunction, tap } from 'rxjs';
import { checkOptions } from '../base/checks.js';
import { clockOf } from '../clock/clockOf.js';
import type { Schedule } from '../schedules/Schedule.js';
import type { DurationInput } from '../time/readDuration.js';
import { readWhen } from './readWhen.js';
import { SwitchingTicker } from './SwitchingTicker.js';
import type { Tick } from './Tick.js';
import { readTickSettings, TICK_OPTIONS, type WallClockTickOptions } from './wallClockTick.js';

/**
 * Turns a stream of schedules into ticks. Each schedule takes effect from the instant at which it arrives. A tick that
 * was already due is still emitted, no tick comes twice, and `index` runs on. `switchMap` with `wallClockTick` would
 * lose a tick whose timer is a little late.
 *
 *     schedules:         4---------3--------|
 *     switchSchedule():  ----a---b---c--d--e--f--
 *
 * When the schedules complete, the last one goes on. `immediate` and `since` apply to the first schedule only. A bad
 * schedule errors the stream.
 *
 * @example
 * config$.pipe(map((config) => config.schedule), switchSchedule({ timeZone: 'UTC' }), timeoutExhaust(sync));
 */
export function switchSchedule(options: WallClockTickOptions = {}): OperatorFunction<Schedule | DurationInput, Tick> {
  checkOptions('switchSchedule', options, TICK_OPTIONS);
  // Any period will do to refuse a bad option now, before the first schedule arrives.
  readTickSettings('1h', options);

  return (schedules) =>
    new Observable((subscriber) => {
      const clock = clockOf(options.scheduler);
      let ticker: SwitchingTicker | undefined;

      const next = (when: Schedule | DurationInput): void => {
        if (ticker) return ticker.switchTo(readWhen(when, options));
        const settings = readTickSettings(when, options);
        ticker = new SwitchingTicker(subscriber, clock, settings);
        ticker.start(clock.now(), settings);
      };
      const complete = (): void => (ticker ? ticker.keepSchedule() : subscriber.complete());

      // The ticker emits and completes. From the schedules, only an error goes straight through.
      schedules.pipe(tap({ next, complete }), ignoreElements(), concatWith(NEVER)).subscribe(subscriber);
    });
}
