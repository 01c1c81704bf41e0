import type { Observable, Subscriber } from 'rxjs';
import { Queue } from '../base/Queue.js';
import { Relay } from '../base/Relay.js';
import { show } from '../base/ScheduleError.js';
import type { Timeline } from '../clock/Clock.js';
import { noAnswer } from './Call.js';
import type { StoreSettings } from './StoreOptions.js';

const MAX_WAITING = 10_000;

/**
 * Asks the store about each value, one at a time and in order: a later mark that overtook an earlier one would lose it.
 * `concatMap` would do, but it cannot drop what it has buffered.
 */
export abstract class AskingRelay<T> extends Relay<T> {
  private readonly waiting = new Queue<{ value: T; arrivedAt: number }>();
  private isBusy = false;
  /** When the first question was put of those that have failed in a row. */
  private failingSince = Infinity;

  constructor(
    output: Subscriber<T>,
    protected readonly settings: StoreSettings,
    private readonly timeline: Timeline,
  ) {
    super(output);
  }

  /** Throws if the operator is in the wrong place. */
  protected abstract check(value: T): void;
  /** The question about a value, or `undefined` if there is nothing to ask. That counts as a yes. */
  protected abstract ask(value: T): Observable<boolean> | undefined;
  /** Takes the answer. A question that failed counts as a no, and `onError` has been told. */
  protected abstract settle(value: T, isYes: boolean): void;

  /** The source has completed, and every value is settled. */
  protected finish(): void {
    this.output.complete();
  }

  protected receive(value: T): void {
    this.check(value);
    this.waiting.push({ value, arrivedAt: this.timeline.now() });
    if (!this.isBusy) return this.askNext();
    if (this.waiting.size <= MAX_WAITING) return;
    const error = new RangeError(`The store is over ${MAX_WAITING} calls behind for ${show(this.settings.key)}`);
    this.fail(this.waiting.shift().value, error);
  }

  override complete(): void {
    if (this.closed) return;
    this.unsubscribe();
    if (!this.isBusy) this.finish();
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
      if (!question) this.settle(value, true);
      else if (isStale) this.fail(value, noAnswer(settings.key, settings.timeout));
      else return this.awaitAnswer(value, question, now);
    }
    this.isBusy = false;
    if (this.closed && !output.closed) this.finish();
  }

  private awaitAnswer(value: T, question: Observable<boolean>, askedAt: number): void {
    this.output.add(
      question.subscribe({
        next: (isYes) => {
          this.failingSince = Infinity;
          this.settle(value, isYes);
        },
        error: (error: unknown) => {
          this.failingSince = Math.min(this.failingSince, askedAt);
          this.fail(value, error);
          this.askNext();
        },
        complete: () => this.askNext(),
      }),
    );
  }

  private fail(value: T, error: unknown): void {
    try {
      this.settings.onError(error);
      this.settle(value, false);
    } catch (thrown) {
      this.output.error(thrown);
    }
  }
}
