import { isObservable, type Observable, Subscription } from 'rxjs';
import { Queue } from '../base/Queue.js';
import { subscribeWithin } from '../base/subscribeWithin.js';
import { checkOptions, readChoice, readCount } from '../base/checks.js';
import { refuse } from '../base/ScheduleError.js';

/**
 * The options of `toAsyncIterable` and `toReadable`. They say what happens when the reader is slower than the source.
 *
 * @example
 * toAsyncIterable(wallClockTick('1m'), { overflow: 'latest' });
 */
export interface OverflowOptions {
  /** A slow reader gets every value (`'buffer'`, the default), or only the newest (`'latest'`). */
  overflow?: 'buffer' | 'latest' | undefined;
  /**
   * The buffer holds this many values at most. If one more arrives, the source is unsubscribed. The reader then gets the
   * buffered values, and after them an error. Default: 10,000.
   */
  limit?: number | undefined;
}

/**
 * Lets `for await` read a stream. Each loop has its own subscription, which ends when the loop does.
 *
 * @example
 * for await (const tick of toAsyncIterable(wallClockTick('1m'), { overflow: 'latest' })) await sync();
 */
export function toAsyncIterable<T>(source: Observable<T>, options: OverflowOptions = {}): AsyncIterable<T> {
  if (!isObservable(source)) refuse('source', source, 'must be an Observable');
  checkOptions('toAsyncIterable', options, ['overflow', 'limit']);
  const keepsLatest = readChoice<'buffer' | 'latest'>('overflow', options.overflow, ['buffer', 'latest']) === 'latest';
  const limit = readCount('limit', options.limit ?? 10_000, 1);
  return { [Symbol.asyncIterator]: () => iterate(source, keepsLatest, limit) };
}

/** Not an async generator, whose `return` would wait for the next value: tomorrow's, perhaps. */
function iterate<T>(source: Observable<T>, keepsLatest: boolean, limit: number): AsyncIterator<T> {
  const done = { done: true, value: undefined } as const;
  const readers = new Queue<{ resolve(result: IteratorResult<T>): void; reject(error: unknown): void }>();
  const subscription = new Subscription();
  let values = new Queue<T>();
  let failure: { error: unknown } | undefined;
  let started = false;

  const serve = (): void => {
    while (readers.size > 0 && (values.size > 0 || subscription.closed)) {
      const reader = readers.shift();
      if (values.size > 0) reader.resolve({ done: false, value: values.shift() });
      else if (!failure) reader.resolve(done);
      else {
        reader.reject(failure.error);
        failure = undefined;
      }
    }
  };
  const end = (reason?: { error: unknown }): void => {
    failure = reason;
    subscription.unsubscribe();
    serve();
  };
  const receive = (value: T): void => {
    if (keepsLatest && values.size > 0) values.shift();
    if (values.size >= limit) {
      return end({
        error: new RangeError(
          `The reader is over ${limit} values behind; read faster, raise limit, or pass overflow: 'latest'`,
        ),
      });
    }
    values.push(value);
    serve();
  };

  return {
    next: () =>
      new Promise((resolve, reject) => {
        readers.push({ resolve, reject });
        serve();
        if (started) return;
        started = true;
        subscribeWithin(subscription, source, {
          next: receive,
          error: (error: unknown) => end({ error }),
          complete: end,
        });
      }),
    return() {
      values = new Queue();
      end();
      return Promise.resolve(done);
    },
  };
}
