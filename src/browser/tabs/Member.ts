import { filter, from, map, merge, NEVER, Observable, of, type Subscriber, switchMap, take } from 'rxjs';
import { subscribeWithin } from '../../base/subscribeWithin.js';
import { clockOf } from '../../clock/clockOf.js';
import { waitFor } from '../../clock/waitUntil.js';
import { HANDOVER, type Handover, type Progress } from '../../runs/polling/handover.js';
import { leadership } from './leadership.js';
import { portableError, portableValue } from './portable.js';
import { type Message, type Shared, TabChannel } from './TabChannel.js';

/** How long a tab that joins others waits for their last value, before it may take the lead without one. */
const ANSWER_WAIT = 500;

/** One subscriber's part in a stream that tabs share. It remembers the last value while its page is frozen. */
export class Member<T> {
  private readonly clock = clockOf();
  private readonly handover: Handover<T> | undefined;
  private last: Shared<T> | undefined;
  private leads = false;

  constructor(
    private readonly name: string,
    private readonly source: Observable<T>,
    private readonly output: Subscriber<T>,
  ) {
    this.handover = (source as { [HANDOVER]?: Handover<T> })[HANDOVER];
  }

  /** Follows or leads for as long as it is subscribed to. It holds the channel and the locks only that long. */
  join(): Observable<never> {
    return new Observable((joined) => {
      const channel = new TabChannel<T>(this.name);
      joined.add(channel);
      joined.add(channel.messages.subscribe((message) => this.receive(message, channel)));
      this.leads = false;
      this.caughtUp(channel)
        .pipe(
          switchMap(() => leadership(this.name)),
          switchMap((leads) => ((this.leads = leads) ? this.lead(channel) : NEVER)),
        )
        .subscribe(joined);
      const refreshes = this.handover?.refreshes ?? NEVER;
      subscribeWithin(joined, refreshes, {
        // An event that reaches every tab, such as `online`, would otherwise cause a request for each hidden one.
        next: () => this.leads || document.hidden || channel.post({ type: 'refresh' }),
        error: (error: unknown) => joined.error(error),
        complete: () => {},
      });
      if (!joined.closed) channel.post({ type: 'hello' });
    });
  }

  /** Emits once this tab has the last value, or should wait no longer for it. */
  private caughtUp(channel: TabChannel<T>): Observable<unknown> {
    const answered = channel.messages.pipe(filter((message) => 'shared' in message));
    const unanswered = from(navigator.locks.query()).pipe(
      switchMap(({ held }) =>
        held?.some(({ name }) => name === this.name) ? waitFor(this.clock.monotonic, ANSWER_WAIT) : of(0),
      ),
    );
    return merge(answered, unanswered).pipe(take(1));
  }

  private lead(channel: TabChannel<T>): Observable<never> {
    const { handover, output } = this;
    const progress: Observable<Progress<T>> = handover
      ? handover.resume(this.last, channel.messages.pipe(filter(({ type }) => type === 'refresh')))
      : this.source.pipe(map((value) => ({ value })));

    return new Observable((term) =>
      subscribeWithin(term, progress.pipe(map((each) => [each.value, this.toShared(each)] as const)), {
        next: ([value, shared]) => {
          channel.post({ type: 'next', shared: (this.last = shared) });
          output.next(value);
        },
        error: (error: unknown) => {
          channel.post({ type: 'error', error: portableError(error) });
          output.error(error);
        },
        complete: () => {
          // A poll that is not done was stopped by its `until`, which speaks for this tab alone.
          if (!handover || this.last?.done) channel.post({ type: 'complete' });
          output.complete();
        },
      }),
    );
  }

  /** The serial follows the wall clock, so that it also rises after a leader that knew no earlier value. */
  private toShared(progress: Progress<T>): Shared<T> {
    const serial = Math.max(this.clock.now(), (this.last?.serial ?? 0) + 1);
    return { ...progress, value: portableValue(progress.value), serial };
  }

  private receive(message: Message<T>, channel: TabChannel<T>): void {
    const { last, output } = this;
    switch (message.type) {
      case 'hello':
        return last && channel.post({ type: 'answer', shared: last });
      case 'next':
      case 'answer': {
        const isNews = !this.leads && (message.type === 'next' || message.shared.serial > (last?.serial ?? 0));
        if (!last || isNews) output.next((this.last = message.shared).value);
        return;
      }
      case 'error':
        return output.error(message.error);
      case 'complete':
        return output.complete();
    }
  }
}
