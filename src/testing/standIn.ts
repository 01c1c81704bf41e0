import { asyncScheduler, ReplaySubject, type SchedulerLike, type TimestampProvider } from 'rxjs';
import { STAND_IN } from '../clock/clockOf.js';

/** What RxJS's `asyncScheduler` does while a test's clock stands in for it. */
export interface Defaults extends SchedulerLike {
  /** The scheduler that rxtick's own functions use. */
  [STAND_IN]: SchedulerLike | undefined;
  /** What `timestamp()` and the window of `shareReplay` read. They use no scheduler by default. */
  timestamp: () => number;
}

/** The real defaults, and then each stand-in that is still at work. The last one is in force. */
const stack: Defaults[] = [];

/**
 * Replaces some of the real defaults, and returns what ends that. Stand-ins may end in any order, since a test that has
 * timed out can end during a later one.
 */
export function standIn(replacements: Partial<Defaults>): () => void {
  if (stack.length === 0) stack.push(presentDefaults());
  const defaults = { ...stack[0]!, ...replacements };
  stack.push(defaults);
  install(defaults);

  return () => {
    stack.splice(stack.indexOf(defaults), 1);
    install(stack.at(-1)!);
    if (stack.length === 1) stack.pop();
  };
}

function presentDefaults(): Defaults {
  // eslint-disable-next-line @typescript-eslint/unbound-method -- They are only put back on the same object.
  const { now, schedule, [STAND_IN]: scheduler } = asyncScheduler as unknown as Defaults;
  return { now, schedule, [STAND_IN]: scheduler, timestamp: Reflect.get(timestampProvider(), 'now') };
}

function install({ timestamp, ...scheduling }: Defaults): void {
  Object.assign(asyncScheduler, scheduling);
  timestampProvider().now = timestamp;
}

/** RxJS does not export its default provider, but each `ReplaySubject` holds it. */
function timestampProvider(): TimestampProvider {
  return (Reflect.get(new ReplaySubject(), '_timestampProvider') as TimestampProvider | undefined) ?? { now: () => 0 };
}
