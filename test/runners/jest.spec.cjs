/* global jest, test */
// Jest runs this with `fakeTimers: { enableGlobally: true }`, so the timers are fake before anything is loaded.
const rxjs = require('rxjs');
const rxtick = require('rxtick');
const { VirtualClock } = require('rxtick/testing');
const { play, START } = require('./scenario.cjs');

test('global fake timers', () => {
  jest.setSystemTime(START);
  return play(rxjs, rxtick, (ms) => jest.advanceTimersByTimeAsync(ms));
});

test('VirtualClock.run under global fake timers', () => {
  const clock = new VirtualClock({ startAt: START });
  return clock.run(() => play(rxjs, rxtick, (ms) => clock.advanceBy(ms)));
});
