import type { Observable } from 'rxjs';
import type { Controls } from './Loop.js';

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
  /** This tab's own controls. They have to be followed all the time, not only while this tab leads. */
  controls: Controls;
  /** The stream, from where `last` left off. It calls `onStart` just before each run. */
  resume(controls: Controls, last: Progress<T> | undefined, onStart: () => void): Observable<Progress<T>>;
}

/** The property of an Observable that holds its `Handover`. The ESM and CommonJS copies share the symbol. */
export const HANDOVER: unique symbol = /* @__PURE__ */ Symbol.for('rxtick.handover');
