// Real time, whether a test fakes the timers before this file loads or after. It is for `VirtualClock`, and for waiting on
// other processes. The root entry does not import this.
import type { Timeline } from './Clock.js';

/** Jest fakes the globals of a test's sandbox, and its jsdom has no `setImmediate`. Node's own module escapes both. */
const timers = (globalThis.process?.getBuiltinModule?.('node:timers') ?? globalThis) as unknown as typeof globalThis;

const setTimeout = original(timers, 'setTimeout');
const clearTimeout = original(timers, 'clearTimeout');
const setInterval = original(timers, 'setInterval');
const clearInterval = original(timers, 'clearInterval');
const setImmediate = original(timers, 'setImmediate');
/** Node loads `performance` when it is first named, which would add a tenth to the time that rxtick takes to load. */
const now = (): number => original(globalThis, 'performance').now();

/** The fake timers of Vitest, Jest and Sinon keep what they have replaced. */
function original<Owner, Name extends keyof Owner & string>(owner: Owner, name: Name): Owner[Name] {
  const { clock } = Object(owner[name]) as { clock?: Record<string, Owner[Name]> };
  return clock?.[`_${name}`] ?? owner[name];
}

export const realTime: Timeline = {
  now,
  setTimer: (callback, delay) => setTimeout(callback, delay),
  clearTimer: (timer) => clearTimeout(timer as number),
};

/** `node:test` and Jest's legacy timers keep no original that others can reach. */
const hasRealImmediate =
  typeof setImmediate === 'function' &&
  !setImmediate.name.startsWith('bound #') &&
  !('_isMockFunction' in setImmediate);

/** Resolves once every promise that can settle has. */
export function promisesSettled(): Promise<void> {
  return new Promise((resolve) => {
    if (hasRealImmediate) setImmediate(resolve);
    else if (typeof MessageChannel === 'function') afterMessage(resolve);
    else setTimeout(resolve);
  });
}

/** No tool fakes a message, and browsers do not slow it down as they do a chain of timers. */
function afterMessage(callback: () => void): void {
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = () => {
    port1.close();
    callback();
  };
  port2.postMessage(undefined);
}

/** Tells `onElapsed` how much real time has passed, every few milliseconds. Returns what stops it. */
export function followRealTime(onElapsed: (ms: number) => void): () => void {
  let last = Math.floor(now());
  const timer = setInterval(() => {
    const previous = last;
    last = Math.floor(now());
    onElapsed(last - previous);
  }, 4);
  return () => clearInterval(timer);
}
