import { type Observable, type Observer, type Subscriber, Subscription } from 'rxjs';

/**
 * An operator's subscription to its source, as one object. A program can hold thousands of idle jobs, and each of
 * RxJS's own operators would add a subscriber and several closures to every one. RxJS does not wrap an observer that is
 * also a `Subscription`, so a synchronous source sees at once that it has closed.
 */
export abstract class Relay<T> extends Subscription implements Observer<T> {
  constructor(protected readonly output: Subscriber<T>) {
    super();
  }

  protected abstract receive(value: T): void;

  listenTo(source: Observable<T>): void {
    this.output.add(this);
    this.add(source.subscribe(this));
  }

  next(value: T): void {
    try {
      if (!this.closed) this.receive(value);
    } catch (error) {
      this.error(error);
    }
  }

  error(error: unknown): void {
    if (!this.closed) this.output.error(error);
  }

  complete(): void {
    this.output.complete();
  }
}
