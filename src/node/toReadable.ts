import { Readable } from 'node:stream';
import type { Observable } from 'rxjs';
import { type OverflowOptions, toAsyncIterable } from '../operators/toAsyncIterable.js';

/**
 * Turns an Observable into a `Readable` in object mode. The first read subscribes, and destroying the `Readable`
 * unsubscribes. Node takes `null` for the end of a stream, so a `null` value is an error.
 *
 * @example
 * await pipeline(toReadable(runs.pipe(map((run) => `${JSON.stringify(run)}\n`))), createWriteStream('runs.jsonl'));
 */
export function toReadable<T>(source: Observable<T>, options: OverflowOptions = {}): Readable {
  const values = toAsyncIterable(source, options)[Symbol.asyncIterator]();

  return new Readable({
    objectMode: true,
    // No reading ahead: it would add to `limit`, make 'latest' stale, and be thrown away by an error.
    highWaterMark: 0,
    read() {
      values.next().then(
        ({ done, value }: IteratorResult<T, unknown>) => {
          if (value === null)
            this.destroy(new TypeError('A Node stream cannot carry null; map it to another value first'));
          else this.push(done ? null : value);
        },
        // Node takes a falsy error for none.
        (error: Error | undefined) => this.destroy(error || new Error(`The source failed with ${String(error)}`)),
      );
    },
    destroy(error, callback) {
      void values.return?.();
      callback(error);
    },
  });
}
