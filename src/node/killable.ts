import type { WorkContext } from '../runs/Run.js';

/**
 * `Work` that runs in another thread or process. It uses only the `signal` of its context.
 *
 * @example
 * const backup: KillableWork<ProcessOutput, Tick> = inProcess('backup', (tick) => [`${tick.scheduledAt}.tar`]);
 */
export type KillableWork<T, I> = (tick: I, context: Pick<WorkContext, 'signal'>) => Promise<T>;

/**
 * `KillableWork` that takes any kind of tick. The runs keep the type of the ticks that go in.
 *
 * @example
 * const report: AnyTickWork<string> = inWorker<string>(new URL('./report.js', import.meta.url));
 */
export type AnyTickWork<T> = <I>(tick: I, context: Pick<WorkContext, 'signal'>) => Promise<T>;

/**
 * Work whose next run waits until the cancelled ones are gone. `start` must kill what it started when the signal aborts,
 * and settle only when that is gone.
 */
export function killable<T, I>(start: (tick: I, signal: AbortSignal) => Promise<T>): KillableWork<T, I> {
  const alive = new Map<Promise<T>, AbortSignal>();
  const dying = (): Promise<T>[] => [...alive].filter(([, signal]) => signal.aborted).map(([life]) => life);

  return async (tick, { signal }) => {
    while (dying().length > 0) await Promise.allSettled(dying());
    signal.throwIfAborted();
    const life = start(tick, signal);
    alive.set(life, signal);
    try {
      return await life;
    } finally {
      alive.delete(life);
    }
  };
}
