import type { Unsubscribable } from 'rxjs';
import type { Timeline } from '../../clock/Clock.js';
import { callAt } from '../../clock/waitUntil.js';
import type { Outcome } from '../../runs/Run.js';
import { type LeaseRecord, RELEASED } from './LeaseRecord.js';
import type { Snapshot, StoredLease } from './StoredLease.js';
import { abortMargin, nextRenewal, retryWait } from './timing.js';

/**
 * A lease from the moment that it is taken until it is released. It renews the lease, and stops the work before the lease
 * can pass to another replica.
 *
 *     store:     ==============x  away
 *     renewals:  T-----R-----R-----x-x-x-x-
 *     work:      wwwwwwwwwwwwwwwwwwwwwwwwwww|        stopped a fifth of `ttl` early
 *     lease:                 |------ ttl -------|
 */
export class Holding {
  /** The latest occurrence that this replica skipped during the run. The next write tells the other replicas. */
  skippedUpTo = -Infinity;
  private isRenewing = true;
  private renewal: Unsubscribable | undefined;
  private alarm: Unsubscribable | undefined;

  constructor(
    private readonly stored: StoredLease,
    private readonly monotonic: Timeline,
    private seen: Snapshot,
    private readonly cancelWork: (outcome: Outcome<never>) => void,
  ) {
    this.planRenewal();
  }

  stopRenewing(): void {
    this.isRenewing = false;
    this.renewal?.unsubscribe();
    this.alarm?.unsubscribe();
  }

  /** Gives the lease up, unless it has passed on. It may be called again after a failure. */
  async release(changes: Partial<LeaseRecord>): Promise<void> {
    for (let isOurs = true; isOurs;) isOurs = await this.write(Object.assign({}, RELEASED, changes));
  }

  /** Says whether the lease is ours afterwards. A write is refused when another replica has left a note in the record. */
  private async write(changes: Partial<LeaseRecord>): Promise<boolean> {
    const { holder, fence, skippedUpTo } = this.seen.record;
    if (this.skippedUpTo > (skippedUpTo ?? -Infinity)) changes = { ...changes, skippedUpTo: this.skippedUpTo };
    const answer = await this.stored.write(this.seen, changes, true);
    const isOurs = answer.record.holder === holder && answer.record.fence === fence;
    if (isOurs && answer.record.writes > this.seen.record.writes) this.seen = answer;
    return isOurs;
  }

  private async renew(): Promise<void> {
    const { ttl } = this.stored.settings;
    // Most runs end before their first renewal, and so never need this timer.
    this.alarm ??= callAt(this.monotonic, this.seen.safeUntil - abortMargin(ttl), () => this.lose());
    try {
      const isOurs = await this.write({ ttl });
      if (!this.isRenewing) return;
      if (!isOurs) return this.lose();
      this.planRenewal();
      if (this.seen.record.superseded) this.cancelWork({ status: 'superseded' });
    } catch (error) {
      if (!this.isRenewing) return;
      this.renewAt(this.monotonic.now() + retryWait(ttl, 0));
      this.stored.onError(error);
    }
  }

  private planRenewal(): void {
    this.alarm?.unsubscribe();
    this.alarm = undefined;
    this.renewAt(nextRenewal(this.stored.settings.ttl, this.seen.safeUntil));
  }

  private renewAt(time: number): void {
    this.renewal = callAt(this.monotonic, time, () => void this.renew());
  }

  private lose(): void {
    this.stopRenewing();
    this.cancelWork({ status: 'cancelled', reason: 'lease lost' });
  }
}
