import { Queue } from './Queue.js';

type Action = () => void;

/**
 * Does one action at a time. Users' code can cause an event while another is being handled. Here that event waits until
 * the other is done, with no timer and no recursion.
 */
export class Serializer {
  private busy = false;
  private urgent: Queue<Action> | undefined = undefined;
  private others: Queue<Action> | undefined = undefined;

  /** Does the action after all that wait. */
  last(action: Action): void {
    if (this.busy) (this.others ??= new Queue()).push(action);
    else this.now(action);
  }

  /** Does the action before all that were given to `last`. */
  soon(action: Action): void {
    if (this.busy) (this.urgent ??= new Queue()).push(action);
    else this.now(action);
  }

  /** Does the action at once, as a part of the current one if there is any. */
  now(action: Action): void {
    if (this.busy) return action();
    this.busy = true;
    try {
      action();
      for (let queue; (queue = this.urgent?.size ? this.urgent : this.others)?.size;) queue.shift()();
      this.urgent = this.others = undefined;
    } finally {
      this.busy = false;
    }
  }
}
