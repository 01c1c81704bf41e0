import { Observable } from 'rxjs';
import type { ClockJump, SchedulerOptions } from '../clock/Clock.js';
import { clockOf } from '../clock/clockOf.js';
import { checkOptions } from '../base/checks.js';

/**
 * Emits when the wall clock jumps by 200 ms or more, because someone set it or the machine slept. It notices a jump within
 * a second. Listening does not keep a process alive.
 *
 * @example
 * clockJumps().subscribe(({ byMs }) => console.warn(`The clock moved by ${formatDuration(byMs)}`));
 */
export function clockJumps(options: SchedulerOptions = {}): Observable<ClockJump> {
  checkOptions('clockJumps', options, []);
  return new Observable((subscriber) => {
    const clock = clockOf(options.scheduler);
    const listener = (jump: ClockJump): void => {
      if (subscriber.closed) return;
      listening = clock.onJump(listener);
      if (jump.byMs !== 0) subscriber.next(jump);
    };
    let listening = clock.onJump(listener);
    return () => listening.unsubscribe();
  });
}
