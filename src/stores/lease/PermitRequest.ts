import type { Subscription } from 'rxjs';
import type { Supervisor } from '../../runs/permits.js';
import type { Tick } from '../../sources/Tick.js';
import type { Candidate } from './Backlog.js';

/** Asks a `JobGroup` whether a tick may start. It keeps the tick's place in line, and then its place, until unsubscribed. */
export class PermitRequest<I extends Tick> {
  private readonly subscription: Subscription;
  private isGranted: boolean | undefined = undefined;
  private failure: { error: unknown } | undefined = undefined;

  constructor(
    readonly candidate: Candidate<I>,
    supervisor: Supervisor,
    onAnswer: () => void,
  ) {
    this.subscription = supervisor.admit(candidate.tick).subscribe({
      next: (permit) => {
        this.isGranted = permit !== false;
        onAnswer();
      },
      error: (error: unknown) => {
        this.failure = { error };
        onAnswer();
      },
    });
  }

  /** Whether the tick may start, or `undefined` while that is open. It throws if the store failed. */
  answer(): boolean | undefined {
    if (this.failure) throw this.failure.error;
    return this.isGranted;
  }

  unsubscribe(): void {
    this.subscription.unsubscribe();
  }
}
