import { Observable, type OperatorFunction, type Subscriber } from 'rxjs';
import { checkOptions } from '../base/checks.js';
import { Relay } from '../base/Relay.js';
import type { Clock } from '../clock/Clock.js';
import { clockOf } from '../clock/clockOf.js';
import { readSeed } from '../schedules/combinators/random.js';
import { readDialect } from '../schedules/cron/compileCron.js';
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
  // A bad option is refused now, before the first schedule arrives. Any period will do for all but those of cron text.
  readTickSettings('1h', options);
  readDialect(options);
  if (options.hashKey !== undefined) readSeed('hashKey', options.hashKey);

  return (schedules) => new Observable((output) => new SwitchingRelay(output, options).listenTo(schedules));
}

/** Hands the schedules to one ticker, which emits the ticks and completes the stream. */
class SwitchingRelay extends Relay<Schedule | DurationInput, Tick> {
  private readonly clock: Clock;
  private ticker: SwitchingTicker | undefined = undefined;

  constructor(
    output: Subscriber<Tick>,
    private readonly options: WallClockTickOptions,
  ) {
    super(output);
    this.clock = clockOf(options.scheduler);
  }

  protected receive(when: Schedule | DurationInput): void {
    if (this.ticker) return this.ticker.switchTo(readWhen(when, this.options));
    const settings = readTickSettings(when, this.options);
    this.ticker = new SwitchingTicker(this.output, this.clock, settings);
    this.ticker.start(this.clock.now(), settings);
  }

  override complete(): void {
    if (this.ticker) this.ticker.keepSchedule();
    else super.complete();
    this.unsubscribe();
  }
}
