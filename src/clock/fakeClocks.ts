// Clocks for the tools that replace the global timers in tests. `clockOf` chooses among them.
import { Subject, Subscription, take } from 'rxjs';
import type { Clock, ClockJump } from './Clock.js';
import { systemClock } from './systemClock.js';

/** What Vitest, Jest and Sinon leave on each function that they fake. */
export interface SinonClock {
  now: number;
  /** It is there even when the global one is left real. */
  performance?: { now(): number };
  setSystemTime: (time: unknown) => void;
  rxtickClock?: Clock;
}

export const clockOnPerformance = trustingTimers(() => performance.now());
export const clockOnDate = trustingTimers(() => Date.now());

/** Fake time jumps only when it is told to. Watching it would keep `runAllTimers` from ending, and make a week slow. */
export function clockOnSinon(fake: SinonClock): Clock {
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
