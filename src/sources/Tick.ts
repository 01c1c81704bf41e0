/**
 * One occurrence of a schedule, delivered. Times are epoch milliseconds.
 *
 *     ---|-----------|---------------------|---
 *        scheduledAt firedAt               nextAt
 */
export interface Tick {
  /** The occurrence. It is the same on every machine. */
  scheduledAt: number;
  /** When the source emitted it. */
  firedAt: number;
  /** The following occurrence, if there is one. */
  nextAt: number | undefined;
  /** 0, 1, 2 ... for each subscription to the source. */
  index: number;
  /** Occurrences left out just before this one. */
  missed: number;
}

/** What tells a tick from other values. */
export function hasScheduledAt(value: unknown): value is Pick<Tick, 'scheduledAt'> {
  return Number.isFinite((value as Partial<Tick> | undefined)?.scheduledAt);
}

/** What caused a tick that is no occurrence: the `immediate` option, or `manualTick`'s `tick()` with no time. */
export type ExtraCause = 'immediate' | 'manual';

// Not enumerable, because users compare whole ticks. The ESM and CommonJS copies share the symbol.
const EXTRA = /* @__PURE__ */ Symbol.for('rxtick.extra');

/** Records that a tick is no occurrence, so that it moves no mark. An `undefined` cause leaves the tick as it is. */
export function asExtra<T extends object>(tick: T, cause: ExtraCause | undefined): T {
  return cause ? Object.defineProperty(tick, EXTRA, { value: cause }) : tick;
}

/** Why a tick exists though it is no occurrence, or `undefined` for an occurrence. */
export function extraCauseOf(tick: object): ExtraCause | undefined {
  return (tick as { [EXTRA]?: ExtraCause })[EXTRA];
}
