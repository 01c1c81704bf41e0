import { type MonoTypeOperatorFunction, Observable, type Subscriber } from 'rxjs';
import { checkOptions } from '../base/checks.js';
import { Queue } from '../base/Queue.js';
import { Relay } from '../base/Relay.js';
import type { Clock, SchedulerOptions } from '../clock/Clock.js';
import { clockOf } from '../clock/clockOf.js';
import { waitUntil } from '../clock/waitUntil.js';
import { pick, randomSeed, readSeed, type Seed } from '../schedules/combinators/random.js';
import { hasScheduledAt, isUnref } from '../sources/Tick.js';
import { readDelay } from '../time/parseDuration.js';
import type { DurationInput } from '../time/readDuration.js';

/**
 * The options of `jitter`.
 *
 * @example
 * jitter('30s', { key: hostname() }); // this host always waits the same time
 */
export interface JitterOptions extends SchedulerOptions {
  /** The same seed gives the same series of delays. */
  seed?: Seed | undefined;
  /** Every value gets the same delay, which is hashed from this text. */
  key?: string | undefined;
}

/**
 * Delays each value by a random time from 0 to `max`. It keeps the order and loses no value. A tick's delay counts from
 * its `scheduledAt`, so a tick that is already late is not delayed twice.
 *
 *     ticks:   --a-------b-------c-----
 *     output:  -----a-----b---------c--
 *
 * If the tick's source has `unref`, the delay does not keep a Node process alive either.
 */
export function jitter<T>(max: DurationInput, options: JitterOptions = {}): MonoTypeOperatorFunction<T> {
  checkOptions('jitter', options, ['seed', 'key']);
  const longest = readDelay('jitter', max);
  const { scheduler } = options;
  const seed = options.seed === undefined ? undefined : readSeed('seed', options.seed);
  const key = options.key === undefined ? undefined : readSeed('key', options.key);

  return (source) =>
    new Observable((output) => {
      const ownSeed = seed ?? (key === undefined ? randomSeed() : 0);
      new DelayingRelay(output, clockOf(scheduler), longest, ownSeed, key).listenTo(source);
    });
}

/** `concatMap` would do, but it recurses through the values that are due together, and a few thousand overflow the stack. */
class DelayingRelay<T> extends Relay<T> {
  private index = 0;
  /** It exists only while values are on their way out. */
  private waiting: Queue<{ value: T; due: number }> | undefined = undefined;

  constructor(
    output: Subscriber<T>,
    private readonly clock: Clock,
    private readonly longest: number,
    private readonly seed: number,
    private readonly key: number | undefined,
  ) {
    super(output);
  }

  protected receive(value: T): void {
    const { clock, waiting } = this;
    const delay = pick(this.seed, this.key ?? this.index++, this.longest);
    const late = hasScheduledAt(value) ? Math.max(clock.now() - value.scheduledAt, 0) : 0;
    (this.waiting ??= new Queue()).push({ value, due: clock.monotonic.now() + delay - late });
    if (!waiting) this.release();
  }

  override complete(): void {
    if (!this.waiting) super.complete();
    this.unsubscribe();
  }

  /** Emits the values that are due, in order, and sets a timer for the first that is not. */
  private release(): void {
    const { output } = this;
    const { monotonic } = this.clock;
    const waiting = this.waiting!;
    while (waiting.size > 0 && !output.closed) {
      const { value, due } = waiting.peek();
      if (due > monotonic.now())
        return output.add(waitUntil(monotonic, due, isUnref(value)).subscribe(() => this.release()));
      output.next(waiting.shift().value);
    }
    this.waiting = undefined;
    if (this.closed) super.complete();
  }
}
