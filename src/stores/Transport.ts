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

/** Sends the calls of a batch in groups, all at once. A group that is rejected fails only its own calls. */
export async function sendInGroups<C, G>(
  calls: C[],
  groupOf: (call: C, index: number) => G,
  send: (calls: C[], group: G) => Promise<Outcome[]>,
): Promise<Outcome[]> {
  const groups = new Map<G, number[]>();
  calls.forEach((call, index) => {
    const group = groupOf(call, index);
    if (!groups.get(group)?.push(index)) groups.set(group, [index]);
  });

  const outcomes = new Array<Outcome>(calls.length);
  await Promise.all(
    [...groups].map(async ([group, indexes]) => {
      const members = indexes.map((index) => calls[index]!);
      const ended = await send(members, group).catch((error: unknown) => members.map(() => ({ error })));
      indexes.forEach((index, place) => (outcomes[index] = ended[place]!));
    }),
  );
  return outcomes;
}

/** Gives all who come with the same client the same transport, and so the same queue. */
export function sharedByClient<K extends object, C>(make: (client: K) => Transport<C>): (client: K) => Transport<C> {
  const transports = new WeakMap<K, Transport<C>>();
  return (client) => transports.get(client) ?? transports.set(client, make(client)).get(client)!;
}
