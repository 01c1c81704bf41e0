import { show } from '../base/ScheduleError.js';
import { formatDuration } from '../time/formatDuration.js';

export interface CallOptions {
  /** How long the call may go unanswered once it has been sent. */
  timeout: number;
  /** Whether it goes before all calls that are not. */
  urgent?: boolean | undefined;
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
  isOpen = true;
  /** Set while the call is in flight. */
  onWithdrawn: (() => void) | undefined = undefined;

  constructor(
    readonly payload: C,
    readonly options: CallOptions,
    readonly madeAt: number,
    private readonly resolve: (result: Answer<unknown> | { error: unknown }) => void,
  ) {}

  settle(result: Answer<unknown> | { error: unknown }): void {
    this.isOpen = false;
    this.resolve(result);
  }

  timeOut(): void {
    if (this.isOpen) this.settle({ error: noAnswer(this.options.name ?? this.payload.key, this.options.timeout) });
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
