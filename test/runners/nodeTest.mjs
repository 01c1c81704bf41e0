import { test } from 'node:test';
import * as rxjs from 'rxjs';
import * as rxtick from 'rxtick';
import { VirtualClock } from 'rxtick/testing';
import { play, START } from './scenario.cjs';

for (const apis of [undefined, ['Date', 'setTimeout']]) {
  test(`mock timers for ${apis ?? 'all that it can fake'}`, ({ mock }) => {
    mock.timers.enable({ now: START, ...(apis && { apis }) });
    return play(rxjs, rxtick, (ms) => mock.timers.tick(ms));
  });
}

test('VirtualClock.run under mock timers', ({ mock }) => {
  mock.timers.enable();
  const clock = new VirtualClock({ startAt: START });
  return clock.run(() => play(rxjs, rxtick, (ms) => clock.advanceBy(ms)));
});
