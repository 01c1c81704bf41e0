import type { RecordStore } from './RecordStore.js';
import { checkCall, type StoreCall } from './StoreCall.js';
import type { TickStore } from './TickStore.js';
import type { Transport } from './Transport.js';

// The ESM and CommonJS copies share the symbol.
const BUILT_IN = /* @__PURE__ */ Symbol.for('rxtick.builtInStore');
const METHODS = ['get', 'advance', 'delete', 'swap'] as const;

interface BuiltInStore extends RecordStore {
  [BUILT_IN]?: { methods: RecordStore; transport: Transport<StoreCall> };
}

/** A built-in store. Its methods check their arguments, and reject instead of throwing. */
export function storeOver(transport: Transport<StoreCall>): RecordStore {
  async function send<T>(call: StoreCall): Promise<T> {
    checkCall(call);
    const outcome = (await transport.send([call]))[0]!;
    if ('error' in outcome) throw outcome.error;
    return outcome.value as T;
  }

  const methods: RecordStore = {
    get: (key) => send({ method: 'get', key }),
    advance: (key, scheduledAt) => send({ method: 'advance', key, scheduledAt }),
    delete: (key) => send({ method: 'delete', key }),
    swap: (key, expected, next) => send({ method: 'swap', key, expected, next }),
  };
  const store: BuiltInStore = { ...methods, [BUILT_IN]: { methods, transport } };
  return store;
}

/** The transport of a built-in store, unless one of its methods has been replaced and so must be called. */
export function builtInTransportOf(store: TickStore): Transport<StoreCall> | undefined {
  const builtIn = (store as BuiltInStore)[BUILT_IN];
  const isIntact = builtIn && METHODS.every((name) => (store as RecordStore)[name] === builtIn.methods[name]);
  return isIntact ? builtIn.transport : undefined;
}
