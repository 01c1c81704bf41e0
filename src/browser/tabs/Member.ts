import {
  audit,
  BehaviorSubject,
  combineLatest,
  filter,
  from,
  map,
  merge,
  NEVER,
  noop,
  Observable,
  of,
  ReplaySubject,
  type Subscriber,
  startWith,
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
import { Refreshes } from './Refreshes.js';
import { type Message, type Shared, TabChannel } from './TabChannel.js';

/** How long a tab that joins others waits for their last value, before it may take the lead without one. */
const ANSWER_WAIT = 2000;
/** An event such as `online` reaches every tab. The refreshes within this time count as one, and its run starts after them. */
const REFRESH_WINDOW = 100;

/** One subscriber's part in a stream that tabs share. It remembers the last value while its page is frozen. */
export class Member<T> {
  private readonly clock = clockOf();
  private readonly handover: Handover<T> | undefined;
  private readonly leads = new BehaviorSubject(false);
  private readonly paused = new BehaviorSubject(false);
  private readonly refreshes = new Refreshes();
  private readonly until = new ReplaySubject<unknown>(1);
  /** The channel, while this tab has joined. */
  private channel: TabChannel<T> | undefined;
  /** No other tab has been heard, so a refresh has none to wait for. */
  private isAlone = true;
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
      const channel = (this.channel = new TabChannel<T>(this.name, this.handover !== undefined));
      channel.post({ type: 'hello' });
      this.postRefresh();
      joined.add(() => (this.channel = undefined));
      joined.add(channel);
      joined.add(channel.messages.subscribe((message) => this.receive(message, channel)));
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
    listen(refreshes, () => {
      this.refreshes.ask(this.clock.now());
      this.postRefresh();
    });
    listen(until, () => this.until.next(true));
    // A leader's poll completes by itself, once its run has ended.
    listen(combineLatest([this.leads, this.until]), ([leads]) => leads || output.complete());
  }

  private postRefresh(): void {
    if (this.refreshes.isPending) this.channel?.post({ type: 'refresh', stamp: this.refreshes.asked });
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
    const refreshes = this.refreshes.news.pipe(
      audit(() => (this.isAlone ? of(0) : waitFor(this.clock.monotonic, REFRESH_WINDOW))),
      startWith(undefined),
      filter(() => this.refreshes.isPending),
    );
    const progress: Observable<Progress<T>> =
      handover?.resume({ paused, refreshes, until }, this.last, () => this.refreshes.serve()) ??
      this.source.pipe(map((value) => ({ value })));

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
    return { ...progress, value: portableValue(progress.value), serial, served: this.refreshes.served };
  }

  private emit(value: T, shared: Shared<T>): void {
    this.refreshes.serve(shared.served ?? 0);
    this.last = shared;
    this.output.next(value);
    if (shared.done) this.output.complete();
  }

  private receive(message: Message<T>, channel: TabChannel<T>): void {
    const { last, output } = this;
    this.isAlone = false;
    if (this.leads.value && this.isLostRun(message)) this.refreshes.ask(this.clock.now());
    switch (message.type) {
      case 'refresh':
        return this.refreshes.hear(message.stamp);
      case 'hello':
        // This goes first, because the new tab may take the lead as soon as it has an answer.
        this.postRefresh();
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
