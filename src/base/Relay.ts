import { type Observable, type Observer, type Subscriber, Subscription, type Unsubscribable } from 'rxjs';

/**
 * An operator's subscription to its source, as one object. A program can hold thousands of idle jobs, and each of
 * RxJS's own operators would add a subscriber and several closures to every one. RxJS does not wrap an observer that is
 * also a `Subscription`, so a synchronous source sees at once that it has closed.
 */
export abstract class Relay<In, Out = In> extends Subscription implements Observer<In> {
  private upstream: Unsubscribable | undefined = undefined;

  constructor(protected readonly output: Subscriber<Out>) {
    super();
  }

  /** It does what `output.add(upstream)` does. RxJS would keep `upstream` in an array that is larger than a relay. */
  static attach(output: Subscription, upstream: Unsubscribable): void {
    if (output instanceof Relay && !output.upstream && !output.closed) output.upstream = upstream;
    else output.add(upstream);
  }

  protected abstract receive(value: In): void;

  listenTo(source: Observable<In>): void {
    Relay.attach(this.output, this);
    this.add(source.subscribe(this));
  }

  next(value: In): void {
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

  override unsubscribe(): void {
    try {
      super.unsubscribe();
    } finally {
      this.upstream?.unsubscribe();
    }
  }
}
