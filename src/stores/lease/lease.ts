import { checkOptions, readChoice } from '../../base/checks.js';
import { refuse } from '../../base/ScheduleError.js';
import type { Lease, LeasePolicies, Overlap } from '../../runs/permits.js';
import type { Policy } from '../../runs/Runner.js';
import type { Tick } from '../../sources/Tick.js';
import { readPeriod } from '../../time/parseDuration.js';
import type { DurationInput } from '../../time/readDuration.js';
import { holdsRecords, type RecordStore } from '../RecordStore.js';
import { readOnError } from '../StoreOptions.js';
import { checkStore, type TickStore } from '../TickStore.js';
import { Replica } from './Replica.js';
import type { LeaseSettings } from './StoredLease.js';
import { MIN_TTL } from './timing.js';

/**
 * The options of `lease`. It waits on the scheduler of its policy.
 *
 * @example
 * lease(store, 'invoices', { ttl: '1m', afterCrash: 'skip', onError: (error) => log.warn(error) });
 */
export interface LeaseOptions {
  /** A dead holder's run is taken over after this long. A living holder renews the lease. Default: 30 seconds. */
  ttl?: DurationInput | undefined;
  /** `'rerun'` (default) runs an interrupted tick again: at least once. `'skip'` never does: at most once. */
  afterCrash?: 'rerun' | 'skip' | undefined;
  /** Is told of each failure of the store, and of a tick that is given up. Default: `console.error`. */
  onError?: ((error: unknown) => void) | undefined;
}

/**
 * Makes all replicas behave like one process that runs the policy. Give it to `timeoutSwitch`, `timeoutExhaust` or
 * `timeoutConcat` as the `lease` option. If the holder dies, another replica runs its tick again.
 *
 *     ticks:      --a-------b-----------c---
 *     replica 1:    aaaa    bbx                  it dies
 *     replica 2:              ....bbbb  cccc     it waits for `ttl`, and takes over
 *
 * @example
 * resumeTick(store, 'report', '0 2 * * *').pipe(skipMissed(), timeoutExhaust(report, { lease: lease(store, 'report') }));
 */
export function lease(store: RecordStore | TickStore, key: string, options: LeaseOptions = {}): Lease {
  checkStore(store, key);
  checkRecordStore(store);
  checkOptions('lease', options, ['ttl', 'afterCrash', 'onError']);
  return new StoreLease(store, key, readTtl(options.ttl), readAfterCrash(options), readOnError(key, options.onError));
}

export function checkRecordStore(store: TickStore): asserts store is RecordStore {
  if (!holdsRecords(store))
    refuse('store', store, 'has no swap method, so it cannot hold a lease; add one, or use a built-in store');
}

export function readTtl(input: DurationInput = '30s'): number {
  const ttl = readPeriod('ttl', input);
  return ttl >= MIN_TTL ? ttl : refuse('ttl', input, `is too short to renew; use ${MIN_TTL}ms or more, such as '30s'`);
}

export function readAfterCrash({ afterCrash }: LeaseOptions): 'rerun' | 'skip' {
  return readChoice('afterCrash', afterCrash, ['rerun', 'skip']);
}

class StoreLease implements LeasePolicies, LeaseSettings {
  constructor(
    readonly store: RecordStore,
    readonly key: string,
    readonly ttl: number,
    readonly afterCrash: 'rerun' | 'skip',
    readonly onError: (error: unknown) => void,
  ) {}

  policy<T, I>(overlap: Overlap, maxQueue = 0): Policy<T, I> {
    // A queue with no room skips what comes during a run.
    const effective = overlap === 'concat' && maxQueue === 0 ? 'exhaust' : overlap;
    const policy: Policy<T, Tick> = (runner) => new Replica(this, effective, maxQueue, runner);
    // The replica checks that each value is a tick.
    return policy as unknown as Policy<T, I>;
  }
}
