import { afterEach, jest, test } from 'bun:test';
import * as rxjs from 'rxjs';
import * as rxtick from 'rxtick';
import { VirtualClock } from 'rxtick/testing';
import { play, START } from './scenario.cjs';

afterEach(() => jest.useRealTimers());

test('fake timers', () => {
  jest.useFakeTimers({ now: START });
  return play(rxjs, rxtick, (ms) => jest.advanceTimersByTime(ms));
});

test('VirtualClock.run under fake timers', () => {
  jest.useFakeTimers();
  const clock = new VirtualClock({ startAt: START });
  return clock.run(() => play(rxjs, rxtick, (ms) => clock.advanceBy(ms)));
});
