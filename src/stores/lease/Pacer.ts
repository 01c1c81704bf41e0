import type { Timeline } from '../../clock/Clock.js';
import { callAt } from '../../clock/waitUntil.js';
import { MAX_DOUBLINGS, nextLook } from './timing.js';

/** Spaces out one replica's calls to the store. Each wait in a row is longer than the last. */
export class Pacer {
  /** Whether a wait leaves the process free to exit. */
  unref = false;
  private waitsInARow = 0;
  private endWait: (() => void) | undefined = undefined;

  constructor(
    private readonly monotonic: Timeline,
    private readonly ttl: number,
  ) {}

  /** Resolves when it is time to ask again, soon after `atMost` at the latest, or when `wake` is called. */
  wait(atMost = Infinity): Promise<void> {
    const now = this.monotonic.now();
    const due = nextLook(this.ttl, now, this.waitsInARow++, now + atMost);
    return new Promise((resolve) => {
      const timer = callAt(this.monotonic, due, () => this.wake(), this.unref);
      this.endWait = () => {
        timer.unsubscribe();
        resolve();
      };
    });
  }

  /** The longest wait, for a caller that expects to be woken. */
  waitLong(): Promise<void> {
    this.waitsInARow = MAX_DOUBLINGS;
    return this.wait();
  }

  wake(): void {
    this.endWait?.();
    this.endWait = undefined;
  }

  /** Makes the next wait the shortest. */
  reset(): void {
    this.waitsInARow = 0;
  }
}
