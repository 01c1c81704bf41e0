import { defer, EMPTY, mergeMap, of, repeat } from 'rxjs';
import { readCount } from '../base/checks.js';
import { Queue } from '../base/Queue.js';
import type { Policy } from './Runner.js';
import type { RunOptions } from './RunOptions.js';
import { unstarted } from './unstarted.js';

/**
 * The options of `timeoutConcat`.
 *
 * @example
 * timeoutConcat(sync, { timeout: '2m', maxQueue: 1 });
 */
export interface QueueOptions extends RunOptions {
  /** The most ticks that wait. When one more comes, the oldest is `skipped`, so 1 keeps the latest. Default: 1,000. */
  maxQueue?: number | undefined;
}

export function readMaxQueue({ maxQueue = 1000 }: QueueOptions): number {
  return readCount('maxQueue', maxQueue, 0);
}

/**
 * The policy that runs `concurrency` ticks at once, and queues the others. It keeps the queue itself, because RxJS's
 * `concatMap` and `mergeMap` cannot drop what they have buffered.
 */
export function queueing<T, I>(concurrency: number, maxQueue: number): Policy<T, I> {
  return (runner) => {
    const queue = new Queue<I>();
    // Runs one tick after another, until the queue is empty. Each subscription counts as one of `activeCount`.
    const workOffQueue = defer(() => runner.run(queue.shift())).pipe(
      repeat({ delay: () => (queue.size > 0 ? of(0) : EMPTY) }),
    );
    return mergeMap((tick) => {
      queue.push(tick);
      if (runner.activeCount < concurrency) return workOffQueue;
      return queue.size > maxQueue ? of(unstarted(runner.clock, queue.shift())) : EMPTY;
    });
  };
}
