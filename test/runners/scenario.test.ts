// Bun has to be fetched first, so test/integration/bun.test.ts runs it.
import * as rxjs from 'rxjs';
import { TestScheduler } from 'rxjs/testing';
import * as rxtick from 'rxtick';
import { VirtualClock } from 'rxtick/testing';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { startNode } from '../support/runNode.js';
import { begin, play, START } from './scenario.cjs';

afterEach(() => vi.useRealTimers());

describe('ticks, a timeout, a retry and sleep go the same way under', () => {
  it("Vitest's fake timers", () => {
    vi.useFakeTimers({ now: START });
    return play(rxjs, rxtick, (ms) => vi.advanceTimersByTimeAsync(ms));
  });

  it('VirtualClock.run', () => {
    const clock = new VirtualClock({ startAt: START });
    return clock.run(() => play(rxjs, rxtick, (ms) => clock.advanceBy(ms)));
  });

  // Promises settle only after the whole run here, so the test cannot see when a sleep ended, only how.
  it('TestScheduler', async () => {
    const scheduler = new TestScheduler(() => {});
    const job = scheduler.run(() => {
      const begun = begin(rxjs, rxtick);
      scheduler.schedule(begun.stop, 60_001);
      return begun;
    });
    await new Promise(setImmediate);
    job.check();
  });

  it('node:test', async () => {
    const { code, stdout } = await startNode(['--test-reporter=tap', 'test/runners/nodeTest.mjs']).done;
    expect([code, /^# pass (\d+)/m.exec(stdout)?.[1]], stdout).toEqual([0, '3']);
  });

  it('Jest', async () => {
    const config = { testMatch: ['**/jest.spec.cjs'], roots: ['test/runners'], transform: {} };
    const withFakes = JSON.stringify({ ...config, fakeTimers: { enableGlobally: true }, testTimeout: 20_000 });
    const { stdout, stderr } = await startNode(['node_modules/jest/bin/jest.js', '--config', withFakes, '--json']).done;
    expect(JSON.parse(stdout), stderr).toMatchObject({ numPassedTests: 2, success: true });
  });
});
