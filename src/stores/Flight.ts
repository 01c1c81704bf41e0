import type { Unsubscribable } from 'rxjs';
import type { Timeline } from '../clock/Clock.js';
import { callAt } from '../clock/waitUntil.js';
import type { Call } from './Call.js';
import type { Outcome } from './Transport.js';

/**
 * A timeout is waited out in this many steps, one after another. A blocked event loop then costs one step, and a reply
 * that came meanwhile is read before it is given up on.
 */
const STEPS = 10;

export type FlightEnd = 'answered' | 'rejected' | 'timed out' | 'withdrawn';

/** The calls of one request, from when it is sent until none of them is open. */
export class Flight<C extends { key: string }> {
  readonly sentAt: number;
  private waited = 0;
  private openCalls: number;
  private timer: Unsubscribable | undefined;

  constructor(
    private calls: Call<C>[],
    private readonly timeline: Timeline,
    private readonly onEnd: (how: FlightEnd) => void,
  ) {
    this.sentAt = timeline.now();
    this.openCalls = calls.length;
    const onWithdrawn = (): void => void (--this.openCalls === 0 && this.end('withdrawn'));
    for (const call of calls) call.onWithdrawn = onWithdrawn;
    this.wait();
  }

  answer(outcomes: Outcome[]): void {
    this.calls.forEach((call, index) => call.settle(outcomes[index]!, this.sentAt));
    this.end(outcomes.some((outcome) => 'value' in outcome) ? 'answered' : 'rejected');
  }

  reject(error: unknown): void {
    for (const call of this.calls) call.settle({ error }, this.sentAt);
    this.end('rejected');
  }

  private wait(): void {
    let shortest = Infinity;
    for (const call of this.calls) {
      if (!call.isOpen) continue;
      if (call.options.timeout > this.waited) {
        shortest = Math.min(shortest, call.options.timeout);
      } else {
        call.timeOut();
        this.openCalls--;
      }
    }
    if (this.openCalls === 0) return this.end('timed out');
    const step = Math.min(Math.ceil(shortest / STEPS), shortest - this.waited);
    this.timer = callAt(this.timeline, this.timeline.now() + step, () => {
      this.waited += step;
      this.wait();
    });
  }

  private end(how: FlightEnd): void {
    if (this.calls.length === 0) return;
    // The client may hold on to a request that is never answered.
    this.calls = [];
    this.timer?.unsubscribe();
    this.onEnd(how);
  }
}
