// How a poll goes on from another tab's progress, in virtual time. test/integration/polling.test.ts has the real tabs.
import { NEVER, of } from 'rxjs';
import { poll } from 'rxtick';
import { VirtualClock } from 'rxtick/testing';
import { expect, it } from 'vitest';
import { HANDOVER } from '../../../src/runs/polling/handover.js';

const state = { value: 'old', error: 'down', running: false, failures: 2, updatedAt: 5, nextAt: undefined };

/** Takes over a poll whose rest began `ago` ms ago, and gives the time and the progress of the first run, which fails. */
async function takeOver({ ago, ms, banMs = 0, refreshes = NEVER }) {
  const scheduler = new VirtualClock();
  const last = { value: state, rest: { from: scheduler.now() - ago, ms, banMs } };
  const ends = [];
  const source = poll(() => Promise.reject('still down'), 10, { scheduler });
  source[HANDOVER].resume({ paused: NEVER, refreshes, until: NEVER }, last).subscribe(
    (progress) => progress.rest && ends.push({ at: scheduler.elapsed, ...progress }),
  );
  await scheduler.advanceBy(200);
  return ends[0];
}

it.each([
  ['waits for what is left of the rest', { ago: 30, ms: 100 }, 70],
  ['starts at once if the rest is over', { ago: 130, ms: 100 }, 0],
  ['waits no longer than the rest if the clock was set back', { ago: -5000, ms: 100 }, 100],
  ['holds a refresh for what is left of a ban', { ago: 30, ms: 100, banMs: 50, refreshes: of(1) }, 20],
  ['lets a refresh through if the ban is over', { ago: 60, ms: 100, banMs: 50, refreshes: of(1) }, 0],
])('%s', async (_, situation, at) => {
  expect((await takeOver(situation)).at).toBe(at);
});

it('keeps the value, and goes on with the backoff', async () => {
  expect(await takeOver({ ago: 0, ms: 40 })).toMatchObject({
    value: { value: 'old', updatedAt: 5, error: 'still down', failures: 3 },
    rest: { ms: 10 * 2 ** 3 },
  });
});
