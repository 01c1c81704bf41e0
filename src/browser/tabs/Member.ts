import {
  audit,
  BehaviorSubject,
  combineLatest,
  EMPTY,
  filter,
  from,
  map,
  merge,
  NEVER,
  noop,
  Observable,
  of,
  ReplaySubject,
  Subject,
  type Subscriber,
  switchMap,
  take,
} from 'rxjs';
import { subscribeWithin } from '../../base/subscribeWithin.js';
import { clockOf } from '../../clock/clockOf.js';
import { waitFor } from '../../clock/waitUntil.js';
import { HANDOVER, type Handover, type Progress } from '../../runs/polling/handover.js';
import type { Controls } from '../../runs/polling/Loop.js';
import { leadership } from './leadership.js';
import { portableError, portableValue } from './portable.js';
import { type Message, type Shared, TabChannel } from './TabChannel.js';

/** How long a tab that joins others waits for their last value, before it may take the lead without one. */
const ANSWER_WAIT = 2000;
/** An event such as `online` reaches every tab. The refreshes that the others ask for within this time count as one. */
const REFRESH_WINDOW = 100;

/** One subscriber's part in a stream that tabs share. It remembers the last value while its page is frozen. */
export class Member<T> {
  private readonly clock = clockOf();
  private readonly handover: Handover<T> | undefined;
  private readonly leads = new BehaviorSubject(false);
  private readonly paused = new BehaviorSubject(false);
  private readonly refreshes = new Subject<unknown>();
  private readonly until = new ReplaySubject<unknown>(1);
  /** This tab has asked for a refresh, and has had no value since. */
  private awaitsRefresh = false;
  private last: Shared<T> | undefined;

  constructor(
    private readonly name: string,
    private readonly source: Observable<T>,
    private readonly output: Subscriber<T>,
  ) {
    this.handover = (source as { [HANDOVER]?: Handover<T> })[HANDOVER];
    if (this.handover) this.follow(this.handover.controls);
  }

  /** Follows or leads for as long as it is subscribed to. It holds the channel and the locks only that long. */
  join(): Observable<never> {
    return new Observable((joined) => {
      const channel = new TabChannel<T>(this.name, this.handover !== undefined);
      channel.post({ type: 'hello' });
      joined.add(channel);
      joined.add(channel.messages.subscribe((message) => this.receive(message, channel)));
      joined.add(this.refreshes.subscribe(() => this.leads.value || channel.post({ type: 'refresh' })));
      joined.add(() => this.leads.next(false));
      this.caughtUp(channel)
        .pipe(
          switchMap(() => leadership(this.name)),
          switchMap((leads) => (this.leads.next(leads), leads ? this.lead(channel) : NEVER)),
        )
        .subscribe(joined);
    });
  }

  private follow({ paused, refreshes, until }: Controls): void {
    const { output } = this;
    const listen = <V>(values: Observable<V>, next: (value: V) => void): void =>
      subscribeWithin(output, values, { next, error: (error: unknown) => output.error(error), complete: noop });

    listen(paused, (isPaused) => this.paused.next(isPaused));
    listen(refreshes, () => this.refreshes.next((this.awaitsRefresh = true)));
    listen(until, () => this.until.next(true));
    // A leader's poll completes by itself, once its run has ended.
    listen(combineLatest([this.leads, this.until]), ([leads]) => leads || output.complete());
  }

  /** Emits once this tab has the last value, or should wait no longer for it. */
  private caughtUp(channel: TabChannel<T>): Observable<unknown> {
    const answered = channel.messages.pipe(filter(({ type }) => type === 'answer' || type === 'next'));
    const unanswered = from(navigator.locks.query()).pipe(
      switchMap(({ held }) =>
        held?.some(({ name }) => name === this.name) ? waitFor(this.clock.monotonic, ANSWER_WAIT) : of(0),
      ),
    );
    return merge(answered, unanswered).pipe(take(1));
  }

  private lead(channel: TabChannel<T>): Observable<never> {
    const { handover, output, paused, until } = this;
    const askedElsewhere = channel.messages.pipe(
      filter((message) => message.type === 'refresh' || this.isLostRun(message)),
      audit(() => waitFor(this.clock.monotonic, REFRESH_WINDOW)),
    );
    const refreshes = merge(this.refreshes, askedElsewhere, this.awaitsRefresh ? of(true) : EMPTY);
    const progress: Observable<Progress<T>> =
      handover?.resume({ paused, refreshes, until }, this.last) ?? this.source.pipe(map((value) => ({ value })));

    return new Observable((term) =>
      subscribeWithin(term, progress.pipe(map((each) => [each.value, this.toShared(each)] as const)), {
        next: ([value, shared]) => {
          channel.post({ type: 'next', shared });
          this.emit(value, shared);
        },
        error: (error: unknown) => {
          channel.post({ type: 'error', error: portableError(error) });
          output.error(error);
        },
        complete: () => {
          // A poll that is not done was stopped by its `until`, which speaks for this tab alone.
          if (!handover) channel.post({ type: 'complete' });
          output.complete();
        },
      }),
    );
  }

  /**
   * A tab learns late that it has lost the lead. A run that it starts meanwhile is cut off, so the new leader makes up for
   * it, unless it has a run going itself.
   */
  private isLostRun(message: Message<T>): boolean {
    const startsRun = message.type === 'next' && message.shared && !message.shared.rest && !message.shared.done;
    return Boolean(startsRun && this.last?.rest);
  }

  /** The serial follows the wall clock, so that it also rises after a leader that knew no earlier value. */
  private toShared(progress: Progress<T>): Shared<T> {
    const serial = Math.max(this.clock.now(), (this.last?.serial ?? 0) + 1);
    return { ...progress, value: portableValue(progress.value), serial };
  }

  private emit(value: T, shared: Shared<T>): void {
    this.awaitsRefresh = false;
    this.last = shared;
    this.output.next(value);
    if (shared.done) this.output.complete();
  }

  private receive(message: Message<T>, channel: TabChannel<T>): void {
    const { last, output } = this;
    switch (message.type) {
      case 'hello':
        // Only the leader can be sure that there is no value yet.
        if (last || this.leads.value) channel.post({ type: 'answer', shared: last });
        return;
      case 'next':
      case 'answer': {
        const { shared } = message;
        if (!shared) return;
        const isNews = !this.leads.value && (message.type === 'next' || shared.serial > (last?.serial ?? 0));
        if (!last || isNews) this.emit(shared.value, shared);
        return;
      }
      case 'error':
        return output.error(message.error);
      case 'complete':
        return output.complete();
    }
  }
}
