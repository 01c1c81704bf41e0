import { map, type Observable, of, switchMap } from 'rxjs';
import { checkOptions } from '../base/checks.js';
import { formatDuration } from '../time/formatDuration.js';
import { show } from '../base/ScheduleError.js';
import { HOUR, MINUTE } from '../time/units.js';
import { readRemoteSettings, type Remote, REMOTE_OPTIONS, type RemoteOptions, type RemoteSettings } from './Remote.js';
import { checkStore, damagedMark, type TickStore } from './TickStore.js';

/** A mark further ahead of the clock than this is not skew between replicas, but a clock that was wrong. */
const MAX_LEAD = 5 * MINUTE;
const REPORT_EVERY = HOUR;

/** The mark of one job, in a store that may fail, hang or hold nonsense. */
export class Mark {
  readonly settings: RemoteSettings;
  private readonly reported = new WeakMap<Remote, number>();

  constructor(
    subject: string,
    private readonly store: TickStore,
    private readonly key: string,
    options: RemoteOptions,
  ) {
    checkStore(store, key);
    checkOptions(subject, options, REMOTE_OPTIONS);
    this.settings = readRemoteSettings(key, options);
  }

  get(remote: Remote): Observable<number | undefined> {
    return remote.call(async () => {
      const mark = await this.store.get(this.key);
      if (mark === undefined || Number.isFinite(mark)) return mark;
      throw damagedMark(this.key, 'the store', mark);
    });
  }

  /** Whether this call raised the mark. If not, it looks at what stands in the way. */
  raise(remote: Remote, scheduledAt: number, wanted?: number): Observable<boolean> {
    const refused = (): Observable<boolean> =>
      this.get(remote).pipe(
        map((mark) => {
          if (mark !== undefined && mark > scheduledAt) this.isFarAhead(remote, mark);
          return false;
        }),
      );
    return remote
      .call(() => this.store.advance(this.key, scheduledAt), wanted)
      .pipe(switchMap((raised) => (raised ? of(true) : refused())));
  }

  /** Whether a mark is far in the future, which `onError` is then told, once an hour. */
  isFarAhead(remote: Remote, mark: number): boolean {
    const lead = mark - remote.clock.now();
    if (lead <= MAX_LEAD) return false;
    const now = remote.clock.monotonic.now();
    if (now >= (this.reported.get(remote) ?? -Infinity) + REPORT_EVERY) {
      this.reported.set(remote, now);
      const by = formatDuration(Math.min(Math.round(lead / 1000) * 1000, Number.MAX_SAFE_INTEGER));
      this.settings.onError(
        new Error(
          `The mark of ${show(this.key)} is ${by} in the future, and no tick can raise it until then. Correct the clock that is wrong, then call store.delete(key)`,
        ),
      );
    }
    return true;
  }
}
