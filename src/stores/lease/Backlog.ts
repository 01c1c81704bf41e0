import type { Overlap } from '../../runs/permits.js';
import type { Outcome } from '../../runs/Run.js';
import { type ExtraCause, extraCauseOf, type Tick } from '../../sources/Tick.js';

export const ELSEWHERE = { status: 'skipped', reason: 'elsewhere' } as const;
export const SKIPPED = { status: 'skipped' } as const;

/** A tick that this replica may yet run. */
export interface Candidate<I extends Tick = Tick> {
  readonly tick: I;
  /** Its `scheduledAt`, or `undefined` for a tick that is no occurrence. */
  readonly occurrence: number | undefined;
  /** Each tick of the source is owed a `Run`. The others are reported only if they start here. */
  readonly origin: 'source' | 'record' | 'lost lease';
}

export const occurrenceOf = (tick: Tick): number | undefined => (extraCauseOf(tick) ? undefined : tick.scheduledAt);

/** A job's `runNow` displaces no occurrence. So under `timeoutExhaust` one that comes during its run waits. */
export function outwaits({ occurrence }: Pick<Candidate, 'occurrence'>, running: ExtraCause | undefined): boolean {
  return running === 'run now' && occurrence !== undefined;
}

/** The ticks of one replica that have neither started nor been given up, oldest first. Their number is bounded. */
export class Backlog<I extends Tick> {
  readonly candidates: Candidate<I>[] = [];
  /** The first occurrence that the source gave. This replica knows nothing of earlier ones. */
  firstOccurrence = Infinity;
  /** The occurrence that was last seen unfinished in the record. No policy drops it while it may still be running. */
  private unfinished: number | undefined = undefined;
  /** An unfinished occurrence that this replica has given up, and does not stand by for again. */
  private givenUp: number | undefined = undefined;
  private hasSourceEnded = false;
  private isClosed = false;

  constructor(
    private readonly overlap: Overlap,
    private readonly maxQueue: number,
    private readonly report: (tick: I, outcome: Outcome<never>) => void,
  ) {}

  /** Adds a tick of the source, and gives up what the policy has no room for. */
  add(tick: I, isWorking: boolean): void {
    if (this.isClosed) return this.report(tick, { status: 'cancelled' });
    const { candidates } = this;
    const candidate: Candidate<I> = { tick, occurrence: occurrenceOf(tick), origin: 'source' };
    this.firstOccurrence = Math.min(this.firstOccurrence, candidate.occurrence ?? Infinity);
    const [first] = candidates;
    if (first && first.origin !== 'source' && first.occurrence === candidate.occurrence) {
      candidates[0] = candidate;
      return;
    }

    // The first may be running elsewhere. Only the store can say whether it still is, so one more can always wait.
    const head = isWorking && this.overlap === 'concat' ? 0 : 1;
    const isFull = candidates.length - head >= Math.max(this.maxQueue, 1);
    const displaced = this.overlap === 'switch' ? this.newcomers() : isFull ? [candidates[head]!] : [];
    if (extraCauseOf(tick) === 'run now' && displaced.some((each) => each.occurrence !== undefined))
      return this.report(tick, SKIPPED);
    candidates.push(candidate);
    for (const each of displaced) this.giveUpOne(each, this.overlap === 'switch' ? { status: 'superseded' } : SKIPPED);
  }

  /** Stands by for the record's unfinished occurrence, so that it can be run here if its holder dies. */
  watch(scheduledAt: number, nextAt: number | undefined, now: number): void {
    this.unfinished = scheduledAt;
    const [first] = this.candidates;
    if (!first || this.hasSourceEnded || !this.lacksUnfinished()) return;
    const tick: Tick = { scheduledAt, firedAt: now, nextAt, index: first.tick.index, missed: 0 };
    // What a user has added to a tick cannot be rebuilt from the record.
    if (Object.keys(first.tick).every((field) => field in tick))
      this.candidates.unshift({ tick: tick as I, occurrence: scheduledAt, origin: 'record' });
  }

  /** Whether the unfinished occurrence should run before those here, and only another replica can run it. */
  lacksUnfinished(): boolean {
    const isWanted = this.overlap !== 'switch' && this.unfinished !== this.givenUp;
    return isWanted && !this.candidates.some((each) => this.isUnfinished(each));
  }

  /** Takes back a tick whose run has lost its lease. */
  tryAgain(tick: I): void {
    if (!this.isClosed) this.candidates.unshift({ tick, occurrence: tick.scheduledAt, origin: 'lost lease' });
  }

  isUnfinished({ occurrence }: Candidate): boolean {
    return occurrence !== undefined && occurrence === this.unfinished;
  }

  /** The candidates that no replica has started. */
  newcomers(): Candidate<I>[] {
    return this.candidates.filter((each) => !this.isUnfinished(each));
  }

  /** Gives up the ticks of the source that no replica has started. */
  skipNewcomers(): void {
    this.giveUp((each) => each.origin === 'source' && !this.isUnfinished(each), SKIPPED);
  }

  /** The record has been removed, as `forget` does. So the run that was seen in it is over, though no mark says so. */
  forgetUnfinished(): void {
    this.giveUp((each) => this.isUnfinished(each) && each.origin !== 'lost lease', ELSEWHERE);
  }

  /** Removes a candidate without a report. Says whether it was still here. */
  remove(candidate: Candidate<I>): boolean {
    const index = this.candidates.indexOf(candidate);
    if (index >= 0) this.candidates.splice(index, 1);
    return index >= 0;
  }

  giveUp(isGivenUp: (candidate: Candidate<I>) => boolean, outcome: Outcome<never>): void {
    for (const candidate of this.candidates.filter(isGivenUp)) this.giveUpOne(candidate, outcome);
  }

  giveUpOne(candidate: Candidate<I>, outcome: Outcome<never>): void {
    if (!this.remove(candidate)) return;
    if (this.isUnfinished(candidate)) this.givenUp = candidate.occurrence;
    if (candidate.origin === 'source') this.report(candidate.tick, outcome);
  }

  /** A stream whose source has ended does not stay open for a tick that it was never given. */
  endOfSource(): void {
    this.hasSourceEnded = true;
    if (this.candidates[0]?.origin === 'record') this.candidates.shift();
  }

  /** Cancels every tick, and all that still come. */
  close(): void {
    this.isClosed = true;
    this.giveUp(() => true, { status: 'cancelled' });
  }

  /** Whether no tick is left, and none will come. */
  isSpent(): boolean {
    return this.hasSourceEnded && this.candidates.length === 0;
  }
}
