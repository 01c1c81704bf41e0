// What can hold a run back before its work starts. The layers above fill these in: `lease`, and `JobGroup`.
import type { Observable, Observer, Unsubscribable } from 'rxjs';
import type { Tick } from '../sources/Tick.js';
import type { WorkContext } from './Run.js';
import type { Policy, Runner } from './Runner.js';

/** Leave to start the work, with what it adds to the work's context. `false` skips the tick. */
export type Permit = Pick<WorkContext, 'fence'> | false;

/** What `JobGroup` needs of a policy beyond its options: a say before each run, and a way to change and end runs. */
export interface Supervisor {
  /** Emits one permit for a tick. The run stays subscribed until its work has cleaned up, and so holds its place. */
  admit(tick: unknown): Observable<Permit>;
  /** Is called at subscription. */
  attach(runner: RunControl): void;
  /** Is called when the last run has cleaned up, unless there is a lease. */
  rest(): void;
}

export type RunControl = Pick<Runner<unknown, unknown>, 'cancel' | 'cutOff' | 'settings'>;

/** The key of the option that holds a `Supervisor`. */
export const SUPERVISOR: unique symbol = /* @__PURE__ */ Symbol();

/**
 * What `lease` gives: a value for the `lease` option of `timeoutSwitch`, `timeoutExhaust` or `timeoutConcat`.
 *
 * @example
 * const reportLease: Lease = lease(store, 'report');
 */
export interface Lease {
  readonly key: string;
  /** How long a holding lasts without a renewal, in milliseconds. */
  readonly ttl: number;
}

export type Overlap = 'switch' | 'exhaust' | 'concat';

/** One subscription's part in a lease. It is no operator, because a crowd of keys would each hold several subscribers. */
export interface LeasedPolicy<I> extends Observer<I>, Unsubscribable {
  /** Is called when `until` emits, and when the runs are cut off. */
  stop(): void;
}

/** A lease decides with the other replicas which tick runs when, so it stands in for the policy's own choice. */
export interface LeasePolicies extends Lease {
  policy<T, I = Tick>(overlap: Overlap, maxQueue?: number): Policy<T, I>;
}
