import { Queue } from '../base/Queue.js';

/**
 * Does one thing at a time. Work, abort listeners and subscribers can all cause a tick or end a run while another is
 * being handled; here that waits its turn, with no timer and no recursion.
 */
export class Turns {
  private readonly urgent = new Queue<() => void>();
  private readonly others = new Queue<() => void>();
  private busy = false;

  /** An urgent action goes before all that are not. */
  take(action: () => void, isUrgent = false): void {
    const { urgent, others } = this;
    if (this.busy) return (isUrgent ? urgent : others).push(action);
    this.busy = true;
    try {
      action();
      while (urgent.size + others.size > 0) (urgent.size > 0 ? urgent : others).shift()();
    } finally {
      this.busy = false;
    }
  }
}
