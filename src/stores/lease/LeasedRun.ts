import { of } from 'rxjs';
import { show } from '../../base/ScheduleError.js';
import type { Outcome, Run } from '../../runs/Run.js';
import type { Tick } from '../../sources/Tick.js';
import { type Candidate, outwaits, SKIPPED } from './Backlog.js';
import { Holding } from './Holding.js';
import type { LeaseRecord } from './LeaseRecord.js';
import type { Replica } from './Replica.js';
import type { Snapshot } from './StoredLease.js';

const MAX_CRASHES = 3;

/** What a replica does with a lease that it has taken: it runs the work, raises the mark if the tick is over, and lets go. */
export class LeasedRun<T, I extends Tick> {
  /** Whether the work is running or cleaning up. */
  isWorking = false;
  private readonly holding: Holding;

  constructor(
    private readonly replica: Replica<T, I>,
    readonly candidate: Candidate<I>,
    private readonly taken: Snapshot,
  ) {
    const { stored, runner } = replica;
    this.holding = new Holding(stored, runner.clock.monotonic, taken, (outcome) => runner.cancel(outcome));
  }

  async perform(): Promise<void> {
    const { backlog, stored } = this.replica;
    const { tick, occurrence } = this.candidate;
    const unfinished = occurrence === undefined ? undefined : this.taken.record.unfinished;

    if (unfinished && unfinished.crashes >= MAX_CRASHES) {
      const subject = `The tick ${new Date(tick.scheduledAt).toJSON()} of ${show(stored.settings.key)}`;
      const error = new Error(`${subject} is given up, because it has lost its holder ${MAX_CRASHES} times`);
      stored.onError(error);
      return this.finish(() => this.replica.report(tick, { status: 'failed', error }));
    }

    const run = await this.work();
    // A subscriber may exit on seeing a run, so one that has ended by itself is reported after its mark is raised.
    const report = hasEndedByItself(run) ? (): void => this.replica.emit(run) : undefined;
    if (!unfinished) return this.release({}, report);
    if (run.status !== 'cancelled' || stored.settings.afterCrash === 'skip') return this.finish(report);
    if (run.reason !== 'lease lost') return this.release({});

    // There may be no other replica to run it again. It counts as a crash, or work that blocks for a `ttl` would never end.
    backlog.tryAgain(tick);
    return this.release({ unfinished: { ...unfinished, crashes: unfinished.crashes + 1 } });
  }

  /** Makes the other replicas skip an occurrence that came during this run. */
  noteSkipped(occurrence = -Infinity): void {
    this.holding.skippedUpTo = Math.max(this.holding.skippedUpTo, occurrence);
  }

  /** Resolves once the work has ended and cleaned up. A run that is cut short is reported at once. */
  private work(): Promise<Run<T, I>> {
    const { backlog, overlap, runner } = this.replica;
    return new Promise((resolve) => {
      let ended: Run<T, I>;
      this.isWorking = true;
      runner.run(this.candidate.tick, of({ fence: this.taken.record.fence })).subscribe({
        next: (run) => {
          ended = run;
          if (!hasEndedByItself(run)) this.replica.emit(run);
        },
        complete: () => {
          this.isWorking = false;
          resolve(ended);
        },
      });
      if (overlap !== 'exhaust' || !this.isWorking) return;
      for (const newcomer of backlog.newcomers()) {
        if (outwaits(newcomer, this.taken.record.extra)) continue;
        this.noteSkipped(newcomer.occurrence);
        backlog.giveUpOne(newcomer, SKIPPED);
      }
    });
  }

  /** Ends the occurrence for all replicas, and tells them which one is next in line. */
  private finish(report: (() => void) | undefined): Promise<void> {
    const { backlog, overlap, runner } = this.replica;
    const { tick } = this.candidate;
    const queued = backlog.candidates.find(({ occurrence }) => occurrence !== undefined)?.occurrence;
    const scheduledAt = Math.min(tick.nextAt ?? Infinity, queued ?? Infinity);
    const dueIn = Math.max(scheduledAt - runner.clock.now(), 0);
    const upcoming = overlap === 'concat' && scheduledAt < Infinity ? { scheduledAt, dueIn } : undefined;
    return this.release({ unfinished: undefined, upcoming }, report, tick.scheduledAt);
  }

  /** Keeps trying until the store has answered, or the replica leaves. `report` is called after the first try. */
  private async release(changes: Partial<LeaseRecord>, report?: () => void, mark?: number): Promise<void> {
    const { holding, replica } = this;
    holding.stopRenewing();
    replica.dropPermit();
    for (; ; report = undefined) {
      try {
        if (mark !== undefined) await replica.stored.raiseMark(mark);
        return await holding.release(changes);
      } catch (error) {
        replica.stored.onError(error);
      } finally {
        report?.();
      }
      if (replica.mayLeaveLeaseBehind()) return;
      // The others give a holder little time to come back, so this wait stays short.
      replica.pacer.reset();
      await replica.pacer.wait();
    }
  }
}

function hasEndedByItself({ status }: Outcome<unknown>): boolean {
  return status === 'ok' || status === 'failed';
}
