import { ScheduleError, show } from '../../base/ScheduleError.js';
import type { LeasedPolicy, Overlap } from '../../runs/permits.js';
import type { Outcome, Run } from '../../runs/Run.js';
import type { Runner } from '../../runs/Runner.js';
import { unstarted } from '../../runs/unstarted.js';
import { extraCauseOf, hasScheduledAt, isUnref, type Tick } from '../../sources/Tick.js';
import { Backlog, type Candidate, occurrenceOf, outwaits, SKIPPED } from './Backlog.js';
import { LeasedRun } from './LeasedRun.js';
import { type LeaseRecord, RELEASED } from './LeaseRecord.js';
import { Pacer } from './Pacer.js';
import { PermitRequest } from './PermitRequest.js';
import { isHeld, nextStep } from './rules.js';
import { type LeaseSettings, type Snapshot, StoredLease } from './StoredLease.js';

/**
 * One subscription to a policy with a lease. While it has ticks it goes round one loop: it reads the store, asks the rules
 * what to do, and does that.
 */
export class Replica<T, I extends Tick> implements LeasedPolicy<I> {
  readonly stored: StoredLease;
  readonly backlog: Backlog<I>;
  readonly pacer: Pacer;
  private readonly id = uniqueId();
  private leasedRun: LeasedRun<T, I> | undefined = undefined;
  private permitRequest: PermitRequest<I> | undefined = undefined;
  /** An attempt to take the lease may have succeeded, though no work was started. */
  private mayHoldUnused = false;
  private isLooping = false;

  constructor(
    settings: LeaseSettings,
    readonly overlap: Overlap,
    maxQueue: number,
    readonly runner: Runner<T, I>,
  ) {
    this.stored = new StoredLease(settings, runner.clock, runner.output);
    this.backlog = new Backlog(overlap, maxQueue, (tick, outcome) => this.report(tick, outcome));
    this.pacer = new Pacer(runner.clock.monotonic, settings.ttl);
  }

  next(tick: I): void {
    if (!hasScheduledAt(tick))
      return this.error(new ScheduleError(`lease input ${show(tick)}: is not a tick; a lease needs its scheduledAt`));

    const { overlap } = this;
    const running = this.leasedRun?.isWorking ? this.leasedRun : undefined;
    const occurrence = occurrenceOf(tick);
    if (running && overlap === 'exhaust' && !outwaits({ occurrence }, extraCauseOf(running.candidate.tick))) {
      running.noteSkipped(occurrence);
      return this.report(tick, SKIPPED);
    }
    const isStoreAway = this.stored.failingFor() > -Infinity;
    // After an outage, the latest occurrence is the one to run.
    if (isStoreAway && overlap === 'exhaust' && occurrence !== undefined) this.backlog.skipNewcomers();
    this.backlog.add(tick, running !== undefined);
    if (running && overlap === 'switch' && (occurrence ?? Infinity) > (running.candidate.occurrence ?? -Infinity))
      this.runner.cancel({ status: 'superseded' });

    this.pacer.unref = isUnref(tick) && (this.pacer.unref || !this.isLooping);
    if (!this.isLooping) return void this.loop();
    // A queue has no need to act on a tick at once, and an outage sets its own pace.
    if (overlap === 'concat' || isStoreAway) return;
    this.pacer.reset();
    this.pacer.wake();
  }

  error(error: unknown): void {
    this.runner.output.error(error);
  }

  complete(): void {
    this.backlog.endOfSource();
    if (!this.isLooping) this.runner.endOfPolicy();
    else if (this.backlog.candidates.length === 0) this.pacer.wake();
  }

  /** Takes no more leases. The ticks that wait are left to the other replicas. */
  stop(): void {
    this.backlog.close();
    this.pacer.wake();
  }

  /** The loop outlives this, until the work has cleaned up and the lease is released. */
  unsubscribe(): void {
    this.stop();
    this.runner.cancel({ status: 'cancelled' });
  }

  /** Whether this replica should stop trying to release a lease in an outage, and let it expire. */
  mayLeaveLeaseBehind(): boolean {
    const { backlog, runner, stored } = this;
    return runner.output.closed || runner.isCutOff || (backlog.isSpent() && stored.failingFor() >= stored.settings.ttl);
  }

  dropPermit(): void {
    this.permitRequest?.unsubscribe();
    this.permitRequest = undefined;
  }

  report(tick: I, outcome: Outcome<never>): void {
    this.emit(unstarted(this.runner.clock, tick, outcome));
  }

  emit(run: Run<T, I>): void {
    this.runner.serializer.now(() => this.runner.output.next(run));
  }

  private async loop(): Promise<void> {
    const { backlog, pacer, stored } = this;
    this.isLooping = true;
    pacer.reset();
    while (backlog.candidates.length > 0 || this.mayHoldUnused) {
      try {
        let seen: Snapshot | undefined = await stored.read();
        while (seen) seen = await this.actOn(seen);
      } catch (error) {
        this.dropPermit();
        stored.onError(error);
        // Somebody is waiting for the answer to a `runNow`, and would not want it to run hours later.
        backlog.giveUp(({ tick }) => extraCauseOf(tick) === 'run now', { status: 'failed', error });
        if (this.mayLeaveLeaseBehind()) break;
        if (this.mayHoldUnused) pacer.reset();
        if (backlog.candidates.length > 0 || this.mayHoldUnused) await pacer.wait();
      }
    }
    this.dropPermit();
    this.isLooping = false;
    if (backlog.isSpent()) this.runner.endOfPolicy();
  }

  /** Takes one step. A write gives the record back, which saves reading it for the next step. */
  private async actOn(seen: Snapshot): Promise<Snapshot | undefined> {
    const { backlog, overlap, stored } = this;
    if (seen.record.holder === this.id) return stored.write(seen, RELEASED, true);
    this.mayHoldUnused = false;
    if (seen.text === undefined) backlog.forgetUnfinished();
    if (backlog.candidates.length === 0) return undefined;

    // While an occurrence runs elsewhere, the record alone tells which ticks are over.
    const mark = isHeld(seen) && !seen.record.extra ? -Infinity : await stored.readMark();
    const { settings } = stored;
    const now = this.runner.clock.now();
    const step = nextStep({ settings, overlap, backlog, mark, now, reachableFor: stored.reachableFor(), ...seen });
    if (step?.action === 'take') return this.take(seen, step.candidate, step.changes);
    this.dropPermit();
    if (step?.action === 'note') return stored.write(seen, step.changes);
    if (step?.action === 'raise mark') await stored.raiseMark(step.scheduledAt);
    else if (step && backlog.candidates.length > 0) await this.pacer.wait(step.atMost);
    return undefined;
  }

  private async take(
    seen: Snapshot,
    candidate: Candidate<I>,
    changes: Partial<LeaseRecord>,
  ): Promise<Snapshot | undefined> {
    const { backlog, runner, stored } = this;
    if (!(await this.isPermitted(candidate)) || !backlog.candidates.includes(candidate)) return undefined;
    this.mayHoldUnused = true;
    const answer = await stored.write(seen, { holder: this.id, ...changes });

    // While the call was under way, the process may have been frozen, or the policy may have given the tick up.
    const isOurs = answer.record.holder === this.id && answer.record.fence === changes.fence;
    const isFresh = answer.safeUntil - runner.clock.monotonic.now() > stored.settings.ttl / 2;
    if (!isOurs || !isFresh || !backlog.remove(candidate)) return answer;

    this.mayHoldUnused = false;
    this.leasedRun = new LeasedRun(this, candidate, answer);
    await this.leasedRun.perform();
    this.leasedRun = undefined;
    this.pacer.reset();
    return undefined;
  }

  /** Whether a `JobGroup` lets the tick start now. If it has yet to say, the loop goes round and asks again. */
  private async isPermitted(candidate: Candidate<I>): Promise<boolean> {
    const { supervisor } = this.runner.settings;
    if (!supervisor) return true;
    if (this.permitRequest?.candidate !== candidate) this.dropPermit();
    const request = (this.permitRequest ??= new PermitRequest(candidate, supervisor, () => this.pacer.wake()));
    if (request.answer() === undefined) {
      await this.pacer.waitLong();
    } else if (request.answer() === false) {
      // The record has just shown that nobody runs the tick. The mark keeps a restart from replaying it.
      this.dropPermit();
      this.backlog.giveUpOne(candidate, SKIPPED);
      if (candidate.occurrence !== undefined) await this.stored.raiseMark(candidate.occurrence);
    }
    return request.answer() === true;
  }
}

let idPrefix: string | undefined;
let idCount = 0;

/** The process draws random numbers once, because that is slow. */
function uniqueId(): string {
  idPrefix ??= Array.from(crypto.getRandomValues(new Uint32Array(3)), (part) => part.toString(36)).join('-');
  return `${idPrefix}-${++idCount}`;
}
