// Clocks for the tools that replace the global timers in tests. A tool that fakes only `Date` needs none: to the system
// clock, that is a wall clock that someone has set.
import { Subject, Subscription, take } from 'rxjs';
import type { Clock, ClockJump } from './Clock.js';
import { systemClock } from './systemClock.js';

/** What Vitest, Jest and Sinon leave on each function that they fake. */
interface SinonClock {
  now: number;
  /** There even when the global one is left real. */
  performance?: { now(): number };
  setSystemTime: (time: unknown) => void;
  rxtickClock?: Clock;
}

const timeoutAtLoad = globalThis.setTimeout;
const dateAtLoad = Date;

const clockOnPerformance = trustingTimers(() => performance.now());
const clockOnDate = trustingTimers(() => Date.now());

/** The clock of the fake timers that are installed, if any are. */
export function fakeClock(): Clock | undefined {
  const { clock, name, _isMockFunction } = setTimeout as { clock?: SinonClock; name: string; _isMockFunction?: true };
  if (clock?.setSystemTime) return (clock.rxtickClock ??= adoptSinon(clock));

  // Bun, whose `clock` is `true`; Jest's legacy timers and other mock functions; and a fake `performance` on its own.
  if (clock || _isMockFunction || 'clock' in performance) return clockOnPerformance;

  // `node:test`, Jasmine and home-made fakes move `Date` with their timers, if at all, and leave `performance` real.
  // A new `setTimeout` alone proves nothing, because error trackers wrap it in production.
  const isReplaced = setTimeout !== timeoutAtLoad && (Date !== dateAtLoad || 'jasmine' in globalThis);
  return isReplaced || name === 'bound #createTimer' ? clockOnDate : undefined;
}

/** Fake time jumps only when it is told to. Watching it would keep `runAllTimers` from ending, and make a week slow. */
function adoptSinon(fake: SinonClock): Clock {
  const jumps = new Subject<ClockJump>();
  const { setSystemTime } = fake;
  fake.setSystemTime = (time) => {
    const before = fake.now;
    setSystemTime(time);
    const jump = { at: fake.now, byMs: fake.now - before };
    if (jumps.observed) setTimeout(() => jumps.next(jump));
  };
  return {
    ...systemClock,
    monotonic: { ...systemClock.monotonic, now: () => (fake.performance ?? Date).now() },
    onJump: (listener) => jumps.pipe(take(1)).subscribe(listener),
  };
}

/**
 * A clock whose elapsed time moves forward with `read`, and which also believes its timers: when one fires, its delay
 * has passed. So a wait ends even if the tool fakes the timers and no clock at all.
 */
function trustingTimers(read: () => number): Clock {
  let elapsed = 0;
  let lastReading = Infinity;

  const now = (): number => {
    const reading = Math.floor(read());
    elapsed += Math.max(reading - lastReading, 0);
    lastReading = reading;
    return elapsed;
  };
  const setTimer = (callback: () => void, delay: number): unknown => {
    const due = now() + delay;
    return systemClock.setTimer(() => {
      elapsed = Math.max(now(), due);
      callback();
    }, delay);
  };
  return { ...systemClock, monotonic: { ...systemClock.monotonic, now, setTimer }, onJump: () => Subscription.EMPTY };
}
