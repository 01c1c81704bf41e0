import { Observable, type Subscriber, Subscription } from 'rxjs';
import type { Clock } from '../clock/Clock.js';
import { Queue } from '../base/Queue.js';
import { subscribeWithin } from '../base/subscribeWithin.js';
import { callAt } from '../clock/waitUntil.js';
import { attempts } from './attempts.js';
import type { Outcome, Run, Work } from './Run.js';
import type { RunSettings } from './RunOptions.js';
import { Turns } from './Turns.js';

interface Running<T> {
  /** When its time is up, on the monotonic clock. */
  readonly deadline: number;
  end(outcome: Outcome<T>): void;
}

/** The run primitive: the runs of one subscription. It reports each tick that it is given exactly once. */
export class Runner<T, I> {
  /** Oldest first. */
  readonly running = new Set<Running<T>>();
  /** Ticks that a policy holds back. */
  readonly waiting = new Queue<I>();
  readonly turns = new Turns();
  private stopped = false;

  constructor(
    private readonly work: Work<T, I>,
    private readonly settings: RunSettings,
    private readonly clock: Clock,
    private readonly output: Subscriber<Run<T, I>>,
  ) {}

  /** Works on a tick while subscribed, and completes when the run has ended. Unsubscribing supersedes it. */
  run(tick: I): Observable<never> {
    return new Observable((slot) => {
      const { clock, output, running, settings, turns } = this;
      const startedAt = clock.now();
      const start = clock.monotonic.now();
      const controller = new AbortController();
      const resources = new Subscription();

      const end = (outcome: Outcome<T>): void => {
        if (!running.delete(run)) return;
        const durationMs = clock.monotonic.now() - start;
        release(resources);
        if (outcome.status !== 'ok' && outcome.status !== 'failed') {
          controller.abort(abortReason(output.closed ? 'cancelled' : outcome.status));
        }
        if (!output.closed) output.next({ tick, startedAt, durationMs, ...outcome });
        // A free slot would start the next tick in line.
        if (!this.stopped) slot.complete();
      };
      const settle = (outcome: Outcome<T>): void => turns.take(() => end(outcome), true);

      const run = { deadline: start + settings.timeout, end };
      running.add(run);
      slot.add(() => end({ status: 'superseded' }));
      if (run.deadline < Infinity)
        resources.add(callAt(clock.monotonic, run.deadline, () => settle({ status: 'timeout' })));

      let value: T | undefined;
      const context = { signal: controller.signal, scheduler: clock.scheduler };
      const attempt = (): ReturnType<Work<T, I>> => {
        value = undefined;
        return this.work(tick, context);
      };
      subscribeWithin(resources, attempts(attempt, settings.retry, clock, run.deadline), {
        next: (latest) => (value = latest),
        error: (error: unknown) => settle({ status: 'failed', error }),
        complete: () => settle({ status: 'ok', value: value as T }),
      });
    });
  }

  /** Reports a tick whose work never starts. */
  pass(tick: I, status: 'skipped' | 'cancelled'): void {
    this.output.next({ tick, startedAt: this.clock.now(), durationMs: 0, status });
  }

  /** Ends the runs whose time is up, though their timers have yet to fire. */
  expire(): void {
    for (const run of this.running) {
      if (run.deadline > this.clock.monotonic.now()) return;
      run.end({ status: 'timeout' });
    }
  }

  /** Cancels all that runs or waits. */
  stop(): void {
    this.stopped = true;
    this.expire();
    for (const run of this.running) run.end({ status: 'cancelled' });
    while (this.waiting.size > 0) this.pass(this.waiting.shift(), 'cancelled');
  }
}

function release(resources: Subscription): void {
  try {
    resources.unsubscribe();
  } catch {
    // What cancelled work does is ignored, and that includes a teardown that throws.
  }
}

function abortReason(status: string): DOMException {
  return status === 'timeout'
    ? new DOMException('The run timed out', 'TimeoutError')
    : new DOMException(`The run was ${status}`, 'AbortError');
}
