import { Observable, of, type Subscriber } from 'rxjs';
import { Queue } from '../base/Queue.js';
import { Serializer } from '../base/Serializer.js';
import type { Clock } from '../clock/Clock.js';
import { systemClock } from '../clock/systemClock.js';

interface Request {
  subscriber: Subscriber<void>;
  grant: () => void;
}

/** Limits how many runs there are at once. Places are given in the order in which they were asked for. */
export class Places {
  private readonly requests = new Queue<Request>();
  private readonly serializer = new Serializer();
  private sweepAt = 100;

  constructor(private free: number) {}

  /** Emits when a place is free. If there is a limit, it holds that place until it is unsubscribed from. */
  take(clock: Clock): Observable<void> {
    if (this.free === Infinity) return of(undefined);
    return new Observable((subscriber) => {
      let grant = (): void => subscriber.next();
      // Through a promise of its own, the work starts in its own async context, and not in that of the job before it.
      if (this.free === 0 && clock === systemClock)
        void new Promise<void>((resolve) => (grant = resolve)).then(() => subscriber.next());
      if (this.requests.size >= this.sweepAt) this.sweep();
      this.requests.push({ subscriber, grant });
      this.grantFreePlaces();
    });
  }

  /** Gives no more places. */
  close(): void {
    this.free = -Infinity;
  }

  /** Removes the requests that were withdrawn, which would pile up while every place is held by work that hangs. */
  private sweep(): void {
    for (let count = this.requests.size; count > 0; count--) {
      const request = this.requests.shift();
      if (!request.subscriber.closed) this.requests.push(request);
    }
    this.sweepAt = 2 * this.requests.size + 100;
  }

  private grantFreePlaces(): void {
    this.serializer.last(() => {
      while (this.free > 0 && this.requests.size > 0) {
        const { subscriber, grant } = this.requests.shift();
        if (subscriber.closed) continue;
        this.free--;
        subscriber.add(() => {
          this.free++;
          this.grantFreePlaces();
        });
        grant();
      }
    });
  }
}
