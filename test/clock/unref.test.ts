import { fixedDelay, intervalTick, memoryStore, poll, resumeTick, switchSchedule, wallClockTick } from 'rxtick';
import { expect, it } from 'vitest';
import { runNode } from '../support/runNode.js';
import { expectRefusal } from '../support/schedules.js';

it('lets the process exit while it waits for a tick, and only then', async () => {
  const heldWithoutUnref = [true, false];
  expect(JSON.parse(await runNode(['test/clock/programs/unref.js']))).toEqual({
    wallClockTick: heldWithoutUnref,
    intervalTick: heldWithoutUnref,
    switchSchedule: heldWithoutUnref,
    resumeTick: heldWithoutUnref,
    'resumeTick in an outage': heldWithoutUnref,
    fixedDelay: heldWithoutUnref,
    poll: heldWithoutUnref,
    'jitter after skipMissed': heldWithoutUnref,
    'jitter after intervalTick': heldWithoutUnref,
    'a run in progress': [true, true],
  });
});

it.each([
  ['wallClockTick', (options) => wallClockTick('1h', options)],
  ['intervalTick', (options) => intervalTick('1h', options)],
  ['switchSchedule', (options) => switchSchedule(options)],
  ['resumeTick', (options) => resumeTick(memoryStore(), 'key', '1h', options)],
  ['fixedDelay', (options) => fixedDelay(() => {}, '1h', options)],
  ['poll', (options) => poll(() => {}, '1h', options)],
])('%s refuses an unref that is no boolean', (_, make) => {
  for (const unref of ['false', 1, null]) expectRefusal(() => make({ unref }), /^unref .*: must be true or false/);
});
