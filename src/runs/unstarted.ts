import type { Clock } from '../clock/Clock.js';
import type { Outcome, Run } from './Run.js';

/** The `Run` of a tick that is given up before its work has started. */
export function unstarted<I>(clock: Clock, tick: I, outcome: Outcome<never> = { status: 'skipped' }): Run<never, I> {
  return { tick, startedAt: clock.now(), durationMs: 0, ...outcome };
}
