import type { Observable } from 'rxjs';
import type { Schedule } from '../schedules/Schedule.js';
import { checkOptions } from '../base/checks.js';
import type { DurationInput } from '../time/readDuration.js';
import type { Tick } from './Tick.js';
import { readTicking, startTicking, TICKING_OPTIONS, type WallClockTickOptions } from './Ticking.js';

/**
 * One tick for each occurrence of a `Schedule`, a period or cron text: in order, never early, without drift. Ticks that
 * a stall or a sleep made overdue all arrive, oldest first. A clock that is set back repeats none.
 *
 *     clock:                  :00   :05   :10   :15   :20   :25
 *     asleep:                          zzzzzzzzzzzzzz
 *     wallClockTick('5m'):    --^---a----------------(bcd)--e--
 */
export function wallClockTick(when: Schedule | DurationInput, options: WallClockTickOptions = {}): Observable<Tick> {
  checkOptions('wallClockTick', options, TICKING_OPTIONS);
  return startTicking(readTicking(when, options));
}
