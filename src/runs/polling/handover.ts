import type { Observable } from 'rxjs';

/** The time between two runs: its start in epoch ms, its length, and the length of the ban that it starts with. */
export interface Rest {
  from: number;
  ms: number;
  banMs: number;
}

/** A value of a stream, with what another tab must know to go on from there. */
export interface Progress<T> {
  value: T;
  /** The rest that began with this value. */
  rest?: Rest;
  /** The stream has done its job, so it is over in every tab. */
  done?: boolean;
}

/**
 * How `shareAcrossTabs` moves a `poll` from tab to tab. A plain subscription would start afresh: with a request at once,
 * even in a ban, and without the last good value.
 */
export interface Handover<T> {
  /** The stream, from where `last` left off. `refreshes` come from other tabs. */
  resume(last: Progress<T> | undefined, refreshes: Observable<unknown>): Observable<Progress<T>>;
  /** The refreshes that this tab asks for. */
  refreshes: Observable<unknown>;
}

/** The property of an Observable that holds its `Handover`. The ESM and CommonJS copies share the symbol. */
export const HANDOVER: unique symbol = /* @__PURE__ */ Symbol.for('rxtick.handover');
