import { defer, map, type Observable, of, retry, switchMap } from 'rxjs';
import { waitFor } from '../clock/waitUntil.js';
import type { Schedule } from '../schedules/Schedule.js';
import type { Tick } from '../sources/Tick.js';
import { readTickSettings, ticksOf, TICK_OPTIONS, type WallClockTickOptions } from '../sources/wallClockTick.js';
import { checkOptions } from '../base/checks.js';
import type { DurationInput } from '../time/readDuration.js';
import { SECOND } from '../time/units.js';
import { Mark } from './Mark.js';
import { Remote, REMOTE_OPTIONS, type RemoteOptions } from './Remote.js';
import type { TickStore } from './TickStore.js';

const LONGEST_RETRY_WAIT = 30 * SECOND;

/**
 * `wallClockTick` that first replays what came after the mark. With no mark it stores a starting one: `since`, or now.
 * While the mark cannot be read, `onError` is told and it tries again; the ticks due meanwhile are replayed too.
 *
 *     schedule:  --a--b--c--d----e--
 *     process:   ====x        ^=====      the mark is at a
 *     output:    --a----------(bcd)e
 */
export function resumeTick(
  store: TickStore,
  key: string,
  when: Schedule | DurationInput,
  options: WallClockTickOptions & RemoteOptions = {},
): Observable<Tick> {
  checkOptions('resumeTick', options, [...TICK_OPTIONS, ...REMOTE_OPTIONS]);
  const { timeout, onError, scheduler } = options;
  const mark = new Mark('resumeTick', store, key, { timeout, onError, scheduler });
  const ticking = readTickSettings(when, options);

  return defer(() => {
    const remote = new Remote(mark.settings);
    const now = remote.clock.now();
    const start = Math.min(ticking.since ?? now, now);
    // The mark must leave room for an `immediate` tick in this same millisecond.
    const startingMark = ticking.immediate ? Math.min(start, now - 1) : start;
    // Another replica may store its starting mark first.
    const storeStart = (): Observable<number | undefined> =>
      mark.raise(remote, startingMark).pipe(switchMap((raised) => (raised ? of(start) : mark.get(remote))));

    return defer(() => mark.get(remote)).pipe(
      switchMap((found) => (found === undefined ? storeStart() : of(found))),
      retry({
        delay(error, count) {
          mark.settings.onError(error);
          return waitFor(remote.clock.monotonic, Math.min(SECOND * 2 ** (count - 1), LONGEST_RETRY_WAIT));
        },
      }),
      map((found = start) => (mark.isFarAhead(remote, found) ? now : found)),
      switchMap((since) => ticksOf({ ...ticking, since, schedule: skipping(now, since, ticking.schedule) })),
    );
  });
}

/** A mark a little ahead of the clock stands for ticks that have run. A later correction to before `from` is followed. */
function skipping(from: number, to: number, schedule: Schedule): Schedule {
  return to > from ? { next: (after) => schedule.next(after >= from ? Math.max(after, to) : after) } : schedule;
}
