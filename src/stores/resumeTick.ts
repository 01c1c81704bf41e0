import { defer, Observable, of, retry, type Subscriber, switchMap, tap } from 'rxjs';
import { checkOptions } from '../base/checks.js';
import { Relay } from '../base/Relay.js';
import { clockOf } from '../clock/clockOf.js';
import type { Schedule } from '../schedules/Schedule.js';
import { extraCauseOf, type Tick } from '../sources/Tick.js';
import type { TickSettings } from '../sources/Ticker.js';
import { readTickSettings, TICK_OPTIONS, ticksOf, type WallClockTickOptions } from '../sources/wallClockTick.js';
import type { DurationInput } from '../time/readDuration.js';
import { MarkClient } from './MarkClient.js';
import { readStoreSettings, STORE_OPTIONS, type StoreOptions } from './StoreOptions.js';
import { checkStore, type TickStore } from './TickStore.js';

/**
 * The options of `resumeTick`: those of `wallClockTick`, and those of a store's calls. `since` counts only while there is
 * no mark.
 *
 * @example
 * resumeTick(store, 'report', '@daily', { timeZone: 'Europe/Berlin', maxCatchUp: 7 });
 */
export interface ResumeTickOptions extends WallClockTickOptions, StoreOptions {}

const RESUME_OPTIONS = [...TICK_OPTIONS, ...STORE_OPTIONS];

/**
 * A `wallClockTick` that first replays the occurrences after the mark. If there is no mark, it stores a starting one:
 * `since`, or now. While the mark cannot be read, it tells `onError` and tries again. The ticks that come due meanwhile are
 * replayed too.
 *
 *     schedule:  --a--b--c--d----e--
 *     process:   ====x        ^=====      the mark is at a
 *     output:    --a----------(bcd)e
 *
 * It replays by the present schedule. So when you change it, raise the mark to now, or ticks that were never due will run.
 */
export function resumeTick(
  store: TickStore,
  key: string,
  when: Schedule | DurationInput,
  options: ResumeTickOptions = {},
): Observable<Tick> {
  checkOptions('resumeTick', options, RESUME_OPTIONS);
  checkStore(store, key);
  const storeSettings = readStoreSettings(key, options);
  const settings = readTickSettings(when, options);

  return new Observable((output) => {
    const clock = clockOf(settings.scheduler);
    const mark = new MarkClient(store, storeSettings, clock);
    const now = clock.now();
    const start = Math.min(settings.since ?? now, now);
    // The mark must leave room for an `immediate` tick in this same millisecond.
    const startingMark = settings.immediate ? Math.min(start, now - 1) : start;
    // Another replica may store its starting mark first.
    const storeStart = (): Observable<number | undefined> =>
      mark.raise(startingMark).pipe(switchMap((raised) => (raised ? of(start) : mark.get())));

    const started = defer(() => mark.get()).pipe(
      switchMap((found) => (found === undefined ? storeStart() : of(found))),
      retry({
        delay(error, count) {
          storeSettings.onError(error);
          return mark.waitToRetry(count, settings.unref);
        },
      }),
      tap((found = start) => new ResumingRelay(output, settings, mark, found).start(now)),
    );
    // Unlike `switchMap`, this leaves nothing behind once the ticks have started.
    output.add(started.subscribe({ error: (error: unknown) => output.error(error) }));
  });
}

/**
 * Passes the ticks after `done`. If that is far in the future, either it or the clock is wrong, and the ticks go on from
 * now. If the clock is later corrected, they start again from `done`, and do not replay the years in between.
 */
class ResumingRelay extends Relay<Tick> {
  private previous = -Infinity;

  constructor(
    output: Subscriber<Tick>,
    private readonly settings: TickSettings,
    private readonly mark: MarkClient,
    private done: number,
    private index = 0,
  ) {
    super(output);
  }

  start(now: number): void {
    const { settings, done } = this;
    const since = (this.previous = this.mark.isFarAhead(done) ? now : done);
    this.listenTo(ticksOf({ ...settings, since, schedule: skipping(now, since, settings.schedule) }));
  }

  protected receive(tick: Tick): void {
    const { output, settings, mark, done } = this;
    if (followsCorrection(tick, this.previous, done)) {
      new ResumingRelay(output, { ...settings, immediate: false }, mark, done, this.index).start(tick.firedAt);
      return this.unsubscribe();
    }
    tick.index = this.index++;
    this.previous = tick.scheduledAt;
    if (!extraCauseOf(tick)) this.done = Math.max(done, tick.scheduledAt);
    output.next(tick);
  }

  override complete(): void {
    if (!this.closed) super.complete();
  }
}

/**
 * Whether a tick is overdue from before `done` because the clock was put right. A jump that covers most of the way to
 * `done` is taken for that. A shorter one is a sleep, which a mark that is wrong must not silence.
 */
function followsCorrection(tick: Tick, previous: number, done: number): boolean {
  const { scheduledAt, firedAt, missed } = tick;
  if (extraCauseOf(tick)) return false;
  const overdueSince = missed > 0 && previous < done ? Math.min(previous, scheduledAt) : scheduledAt;
  return overdueSince <= done && firedAt - overdueSince > done - firedAt;
}

/** A mark a little ahead of the clock stands for ticks that have run. A later correction to before `from` is followed. */
function skipping(from: number, to: number, schedule: Schedule): Schedule {
  return to > from ? { next: (after) => schedule.next(after >= from ? Math.max(after, to) : after) } : schedule;
}
