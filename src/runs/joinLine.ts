import { filter, type MonoTypeOperatorFunction } from 'rxjs';
import { readCount } from '../base/checks.js';
import type { Runner } from './Runner.js';
import type { RunOptions } from './RunOptions.js';

export interface QueueOptions extends RunOptions {
  /** The most ticks that wait. Past it the oldest is `skipped`, so 1 keeps the latest. Default: 1,000. */
  maxQueue?: number | undefined;
}

export function readMaxQueue({ maxQueue = 1000 }: QueueOptions): number {
  return readCount('maxQueue', maxQueue, 0);
}

/**
 * Puts each tick in the runner's line, and passes one value on for each place taken there. RxJS cannot drop what it has
 * buffered, so its buffer only counts the places, and each takes whichever tick is oldest when its turn comes.
 */
export function joinLine<T, I>(
  runner: Runner<T, I>,
  concurrency: number,
  maxQueue: number,
): MonoTypeOperatorFunction<I> {
  return filter((tick) => {
    const isFull = runner.running.size >= concurrency && runner.waiting.size >= maxQueue;
    runner.waiting.push(tick);
    if (isFull) runner.pass(runner.waiting.shift(), 'skipped');
    return !isFull;
  });
}
