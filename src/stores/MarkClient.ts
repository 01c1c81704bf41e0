import { map, type Observable, of, switchMap } from 'rxjs';
import type { Clock } from '../clock/Clock.js';
import { waitFor } from '../clock/waitUntil.js';
import { SECOND } from '../time/units.js';
import { type Dispatcher, dispatcherOf } from './Dispatcher.js';
import { FutureMarkCheck } from './FutureMarkCheck.js';
import type { StoreSettings } from './StoreOptions.js';
import type { TickStore } from './TickStore.js';

const LONGEST_RETRY_WAIT = 30 * SECOND;

/** Reads and raises the mark of one key, for one subscription. */
export class MarkClient {
  private readonly dispatcher: Dispatcher;
  private futureCheck: FutureMarkCheck | undefined = undefined;

  constructor(
    store: TickStore,
    private readonly settings: StoreSettings,
    private readonly clock: Clock,
  ) {
    this.dispatcher = dispatcherOf(store, clock);
  }

  get(): Observable<number | undefined> {
    return this.dispatcher.get(this.settings.key, this.settings).pipe(map(({ value }) => value));
  }

  /** Whether this call raised the mark. If it did not, a mark far in the future is reported. */
  raise(scheduledAt: number): Observable<boolean> {
    return this.dispatcher
      .advance(this.settings.key, scheduledAt, this.settings)
      .pipe(switchMap(({ value }) => (value ? of(true) : this.isBelow(scheduledAt).pipe(map(() => false)))));
  }

  /** Whether a tick at `scheduledAt` could raise the mark. */
  isBelow(scheduledAt: number): Observable<boolean> {
    return this.get().pipe(
      map((mark = -Infinity) => {
        if (mark > scheduledAt) this.isFarAhead(mark);
        return mark < scheduledAt;
      }),
    );
  }

  isFarAhead(mark: number): boolean {
    const { key, onError } = this.settings;
    return (this.futureCheck ??= new FutureMarkCheck(key, this.clock, onError)).isFarAhead(mark);
  }

  /** Emits when it is time to try again, after this many failures in a row. */
  waitToRetry(failures: number, unref: boolean): Observable<void> {
    return waitFor(this.clock.monotonic, Math.min(SECOND * 2 ** (failures - 1), LONGEST_RETRY_WAIT), unref);
  }
}
