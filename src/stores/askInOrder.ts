import { Observable, type Observer, type OperatorFunction, type Subscriber, type Subscription } from 'rxjs';
import { Queue } from '../base/Queue.js';
import { show } from '../base/ScheduleError.js';
import { subscribeWithin } from '../base/subscribeWithin.js';
import type { Timeline } from '../clock/Clock.js';
import { noAnswer } from './Call.js';
import type { StoreSettings } from './StoreOptions.js';

const MAX_WAITING = 10_000;

/** Puts a question about a value to the store. It gives `undefined` if there is nothing to ask. */
export type Ask<I> = (value: I) => Observable<boolean> | undefined;

export interface Asked<I> {
  value: I;
  /** After `'failed'`, `onError` has been told. */
  answer: boolean | 'not asked' | 'failed';
}

/** Asks about each value, one at a time and in order: a later mark that overtook an earlier one would lose it. */
export function askInOrder<I>(ask: Ask<I>, settings: StoreSettings, timeline: Timeline): OperatorFunction<I, Asked<I>> {
  return (source) =>
    new Observable((output) => subscribeWithin(output, source, new Questions(ask, settings, timeline, output)));
}

/** Written by hand, because `concatMap` cannot drop what it has buffered, and a process may hold 50,000 of these. */
class Questions<I> implements Observer<I> {
  private readonly waiting = new Queue<{ value: I; arrivedAt: number }>();
  private asking: Subscription | undefined = undefined;
  private isBusy = false;
  private hasCompleted = false;
  /** When the first question was put of those that have failed in a row. */
  private failingSince = Infinity;

  constructor(
    private readonly ask: Ask<I>,
    private readonly settings: StoreSettings,
    private readonly timeline: Timeline,
    private readonly output: Subscriber<Asked<I>>,
  ) {
    output.add(this);
  }

  next(value: I): void {
    this.waiting.push({ value, arrivedAt: this.timeline.now() });
    if (!this.isBusy) return this.askNext();
    if (this.waiting.size <= MAX_WAITING) return;
    const error = new RangeError(`The store is over ${MAX_WAITING} calls behind for ${show(this.settings.key)}`);
    this.fail(this.waiting.shift().value, error);
  }

  error(error: unknown): void {
    this.output.error(error);
  }

  complete(): void {
    this.hasCompleted = true;
    if (!this.isBusy) this.output.complete();
  }

  unsubscribe(): void {
    this.asking?.unsubscribe();
  }

  private askNext(): void {
    const { waiting, output, settings } = this;
    this.isBusy = true;
    while (waiting.size > 0 && !output.closed) {
      const { value, arrivedAt } = waiting.shift();
      const question = this.ask(value);
      const now = this.timeline.now();
      // A backlog survives one lost call, but no stale backlog builds up at a store that is away.
      const isStale = now >= this.failingSince + 2 * settings.timeout && now >= arrivedAt + settings.timeout;
      if (!question) output.next({ value, answer: 'not asked' });
      else if (isStale) this.fail(value, noAnswer(settings.key, settings.timeout));
      else return this.awaitAnswer(value, question, now);
    }
    this.isBusy = false;
    this.asking = undefined;
    if (this.hasCompleted) output.complete();
  }

  private awaitAnswer(value: I, question: Observable<boolean>, askedAt: number): void {
    this.asking = question.subscribe({
      next: (answer) => {
        this.failingSince = Infinity;
        this.output.next({ value, answer });
      },
      error: (error: unknown) => {
        this.failingSince = Math.min(this.failingSince, askedAt);
        this.fail(value, error);
        this.askNext();
      },
      complete: () => this.askNext(),
    });
  }

  private fail(value: I, error: unknown): void {
    try {
      this.settings.onError(error);
      this.output.next({ value, answer: 'failed' });
    } catch (thrown) {
      this.output.error(thrown);
    }
  }
}
