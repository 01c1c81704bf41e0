import { constants } from 'node:os';
import { defer, fromEventPattern, merge, type Observable, of, share, take } from 'rxjs';
import { readList } from '../base/lists.js';
import { refuse } from '../base/ScheduleError.js';

/** One listener on `process` for each signal, however many jobs wait for it. */
const streams = new Map<NodeJS.Signals, Observable<NodeJS.Signals>>();

/**
 * Emits the name of the first of these signals, and completes. It then stops listening, so a second signal kills the
 * process as usual. Whoever subscribes later is told at once. Listening does not keep the process alive.
 *
 * @example
 * wallClockTick('1m').pipe(takeUntil(shutdownSignal()), timeoutExhaust(sync, { drain: '10s' })).subscribe();
 */
export function shutdownSignal(
  signals: readonly NodeJS.Signals[] = ['SIGINT', 'SIGTERM', 'SIGQUIT'],
): Observable<NodeJS.Signals> {
  const names = readList<NodeJS.Signals>('signals', signals);
  if (names.length === 0) refuse('signals', signals, 'needs at least one, such as SIGTERM');
  return merge(...names.map(streamOf)).pipe(take(1));
}

function streamOf(name: NodeJS.Signals): Observable<NodeJS.Signals> {
  const exists = Object.hasOwn(constants.signals, name) || name === 'SIGQUIT'; // Windows lacks it, and never sends it
  if (!exists || name === 'SIGKILL' || name === 'SIGSTOP')
    refuse('signal', name, 'must be one that a process can catch, such as SIGTERM');
  let stream = streams.get(name);
  if (!stream) {
    // The system passes a number with the name. A test's `process.emit` does not, and is not remembered.
    let received = false;
    const arrivals = fromEventPattern(
      (listener) => process.on(name, listener),
      (listener) => process.off(name, listener),
      (_, number) => {
        received ||= number !== undefined;
        return name;
      },
    ).pipe(share());
    stream = defer(() => (received ? of(name) : arrivals));
    streams.set(name, stream);
  }
  return stream;
}
