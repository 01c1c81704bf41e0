import { constants } from 'node:os';
import { defer, fromEventPattern, merge, type Observable, of, share, take } from 'rxjs';
import { readList } from '../base/lists.js';
import { refuse } from '../base/ScheduleError.js';
import { absorbEchoes, listenTo } from './absorbEchoes.js';

/** One listener on `process` for each signal, however many jobs wait for it. */
const streams = new Map<NodeJS.Signals, Observable<NodeJS.Signals>>();
const received = new Set<NodeJS.Signals>();
const awaited = new Set<NodeJS.Signals>();

/**
 * Emits the name of the first of these signals that the process gets, and completes. Whoever subscribes after that is told
 * at once. Listening does not keep the process alive.
 *
 * A repeat of the signal within about a second is ignored, because npm and some libraries pass a signal on. After that, a
 * second signal kills the process as usual.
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
    const arrivals = fromEventPattern(
      (listener) => {
        awaited.add(name);
        process.on(name, listener);
      },
      (listener) => {
        awaited.delete(name);
        process.off(name, listener);
      },
      (_, number) => {
        // The system passes a number with the name. A test's `process.emit` does not.
        if (number === undefined) onEmit(name);
        else onSignal(name);
        return name;
      },
    ).pipe(share());
    stream = defer(() => (received.has(name) ? of(name) : arrivals));
    streams.set(name, stream);
  }
  return stream;
}

function onSignal(name: NodeJS.Signals): void {
  received.add(name);
  absorbEchoes(name);
  // A parent that gets Ctrl-C may pass it on as SIGTERM, as execa does.
  if (awaited.has('SIGTERM')) absorbEchoes('SIGTERM');
}

/** An emitted signal is not remembered. The listeners that are called after ours must only see that someone handles it. */
function onEmit(name: NodeJS.Signals): void {
  void Promise.resolve().then(listenTo(name));
}
