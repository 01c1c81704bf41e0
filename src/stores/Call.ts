import { show } from '../base/ScheduleError.js';
import { formatDuration } from '../time/formatDuration.js';
import type { Outcome } from './Transport.js';

export interface CallOptions {
  /** How long the call may go unanswered once it has been sent. */
  timeout: number;
  /** Whether it goes before all calls that are not. */
  urgent?: boolean | undefined;
  /** Whether it carries on from an earlier answer. It goes before calls that do not, so few keys are half done at a time. */
  followsUp?: boolean | undefined;
  /** How errors name the key. */
  name?: string | undefined;
}

export interface Answer<T> {
  value: T;
  /** The monotonic clock just before the call was sent. */
  sentAt: number;
}

/** A call that someone is waiting for. It is open until it has been answered, has failed or has been withdrawn. */
export class Call<C extends { key: string }> {
  /** Through a promise of its own, the answer arrives in the caller's async context, and not in the batch's. */
  readonly answer: Promise<Answer<unknown>>;
  isOpen = true;
  /** Set while the call is in flight. */
  onWithdrawn: (() => void) | undefined = undefined;
  private resolve!: (answer: Answer<unknown>) => void;
  private reject!: (error: unknown) => void;

  constructor(
    readonly payload: C,
    readonly options: CallOptions,
    readonly madeAt: number,
  ) {
    this.answer = new Promise((resolve, reject) => {
      this.resolve = resolve;
      this.reject = reject;
    });
  }

  settle(outcome: Outcome, sentAt: number): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    if ('error' in outcome) this.reject(outcome.error);
    else this.resolve({ value: outcome.value, sentAt });
  }

  timeOut(): void {
    if (this.isOpen) this.settle({ error: noAnswer(this.options.name ?? this.payload.key, this.options.timeout) }, NaN);
  }

  unsubscribe(): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    this.onWithdrawn?.();
  }
}

export function noAnswer(name: string, timeout: number): Error {
  return new DOMException(`No answer about ${show(name)} within ${formatDuration(timeout)}`, 'TimeoutError');
}
