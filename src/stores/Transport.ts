/** How one call ended. */
export type Outcome = { value: unknown } | { error: unknown };

/** The way to a server, and how much may be sent along it at once. */
export interface Transport<C> {
  /** The most calls in one request. */
  readonly batchSize: number;
  /** The most requests in flight. Urgent ones may go beyond this by half. */
  readonly maxRequests: number;
  /** Gives an outcome for each call, in their order. A rejection fails them all. */
  send(calls: C[]): Promise<Outcome[]>;
}

/** A transport to a server that takes no batches. */
export function oneByOne<C>(perform: (call: C) => PromiseLike<unknown>, maxRequests = 32): Transport<C> {
  return { batchSize: 1, maxRequests, send: async ([call]) => [{ value: await perform(call!) }] };
}

export function outcomeOf(action: () => unknown): Outcome {
  try {
    return { value: action() };
  } catch (error) {
    return { error };
  }
}
