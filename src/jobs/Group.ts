import { type MonoTypeOperatorFunction, retry, type SchedulerLike, Subject } from 'rxjs';
import { checkOptions, readCount } from '../base/checks.js';
import type { Clock } from '../clock/Clock.js';
import { clockOf } from '../clock/clockOf.js';
import { readUnref } from '../clock/unref.js';
import { waitFor } from '../clock/waitUntil.js';
import { checkRecordStore, readTtl } from '../stores/lease/lease.js';
import type { RecordStore } from '../stores/RecordStore.js';
import { checkStore } from '../stores/TickStore.js';
import { readDelay } from '../time/parseDuration.js';
import { SECOND } from '../time/units.js';
import { checkDefaults } from './JobDefinition.js';
import { type JobEvent, logFailure } from './JobEvent.js';
import { GROUP_OPTIONS, type JobGroupOptions, type JobOptions } from './JobOptions.js';
import { Places } from './Places.js';

const LONGEST_RETRY_WAIT = 30 * SECOND;

/** What the jobs of one `JobGroup` share: its options, checked, its places and its events. */
export class Group {
  readonly events = new Subject<JobEvent>();
  readonly defaults: JobOptions;
  readonly store: RecordStore | undefined;
  readonly scheduler: SchedulerLike | undefined;
  readonly ttl: number;
  readonly drain: number;
  readonly cleanup: number;
  readonly unref: boolean;
  readonly places: Places;

  constructor(options: JobGroupOptions) {
    checkOptions('JobGroup', options, GROUP_OPTIONS);
    const { store, scheduler, ttl, drain = '20s', cleanup = '5s', concurrency = Infinity } = options;
    if (store !== undefined) {
      checkStore(store, 'job');
      checkRecordStore(store);
    }
    checkDefaults(options);
    this.defaults = { ...options };
    this.store = store;
    this.scheduler = scheduler;
    this.ttl = readTtl(ttl);
    this.drain = readDelay('drain', drain);
    this.cleanup = readDelay('cleanup', cleanup);
    this.unref = readUnref(options);
    this.places = new Places(readCount('concurrency', concurrency, 1));
  }

  /** It is looked up each time, because a test can make the group first and bring its clock later. */
  get clock(): Clock {
    return clockOf(this.scheduler);
  }

  emit(event: JobEvent): void {
    if (this.events.observed) this.events.next(event);
    else logFailure(event);
  }

  /** Reports each failure of the store, and tries again ever more rarely. */
  retrying<T>(name: string, count = Infinity, unref = this.unref): MonoTypeOperatorFunction<T> {
    return retry({
      count,
      delay: (error: unknown, failures) => {
        this.emit({ type: 'error', name, error });
        return waitFor(this.clock.monotonic, Math.min(SECOND * 2 ** (failures - 1), LONGEST_RETRY_WAIT), unref);
      },
    });
  }
}
