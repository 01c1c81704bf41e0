/**
 * What a source emits for one occurrence of its schedule. Times are epoch milliseconds.
 *
 *     ---|-----------|---------------------|---
 *        scheduledAt firedAt               nextAt
 */
export interface Tick {
  /**
   * The time of the occurrence. Machines with the same schedule, zone and zone data agree on it. They do not agree on
   * times that depend on the caller: those of `intervalTick`, `fixedDelay`, an `immediate` tick or a manual one.
   */
  scheduledAt: number;
  /** When the source emitted the tick. */
  firedAt: number;
  /** The time of the following tick, if the source knows of one. */
  nextAt: number | undefined;
  /** Counts 0, 1, 2 ... for each subscription to the source. */
  index: number;
  /** How many occurrences were left out just before this one. */
  missed: number;
}

/** What tells a tick from other values. */
export function hasScheduledAt(value: unknown): value is Pick<Tick, 'scheduledAt'> {
  return Number.isFinite((value as Partial<Tick> | undefined)?.scheduledAt);
}

/** What caused a tick that is no occurrence: `immediate`, `manualTick`'s `tick()` with no time, or a job's `runNow`. */
export type ExtraCause = 'immediate' | 'manual' | 'run now';

// These are not enumerable, because users compare whole ticks. The ESM and CommonJS copies share the symbols.
const EXTRA = /* @__PURE__ */ Symbol.for('rxtick.extra');
const UNREF = /* @__PURE__ */ Symbol.for('rxtick.unref');

function hide<T extends object>(tick: T, key: symbol, value: unknown): T {
  return value ? Object.defineProperty(tick, key, { value }) : tick;
}

/** Records that a tick is no occurrence, so that it moves no mark. An `undefined` cause leaves the tick as it is. */
export function asExtra<T extends object>(tick: T, cause: ExtraCause | undefined): T {
  return hide(tick, EXTRA, cause);
}

/** Why a tick exists though it is no occurrence, or `undefined` for an occurrence. */
export function extraCauseOf(tick: object): ExtraCause | undefined {
  return (tick as { [EXTRA]?: ExtraCause })[EXTRA];
}

/** Records that a tick's source has `unref`, so that an operator that delays the tick keeps no process alive either. */
export function asUnref<T extends object>(tick: T, unref: boolean): T {
  return hide(tick, UNREF, unref);
}

export function isUnref(value: unknown): boolean {
  return (value as { [UNREF]?: true } | undefined)?.[UNREF] === true;
}

/** A changed copy. A plain spread would lose what is not enumerable. */
export function copyTick<T extends Tick>(tick: T, changes: Partial<Tick>): T {
  return asUnref(asExtra({ ...tick, ...changes }, extraCauseOf(tick)), isUnref(tick));
}
