import { getEventListeners } from 'node:events';
import { of } from 'rxjs';
import { deadlineSignal, jitter, sleep, toAsyncIterable } from 'rxtick';
import { VirtualClock } from 'rxtick/testing';
import { expect, it, vi } from 'vitest';

it.each(['-2h', '2h'])("jitter's delay is not changed by a jump of %s", (by) =>
  new VirtualClock().run(async (clock) => {
    const delays = [];
    const delayOne = (start) =>
      of('value')
        .pipe(jitter('1h', { key: 'web-1' }))
        .subscribe(() => delays.push(clock.elapsed - start));
    delayOne(clock.elapsed);
    await clock.advanceBy('1h');
    delayOne(clock.elapsed);
    await clock.jump(by);
    expect([delays.length, clock.pending]).toEqual([1, 1]);
    await clock.advanceBy('1h');
    expect(delays).toEqual([delays[0], delays[0]]);
  }),
);

it('sleep gives way to the event loop even if its time has passed, so that a loop starves nothing', () =>
  new VirtualClock().run(async (clock) => {
    const woke = vi.fn();
    for (const when of [0, new Date(-1)]) void sleep(when).then(woke);
    expect(clock.pending).toBe(2);
    await clock.advanceBy(0);
    expect(woke.mock.calls).toEqual([[true], [true]]);
  }));

it('deadlineSignal lets go of its parent when the deadline passes', () =>
  new VirtualClock().run(async (clock) => {
    const parent = new AbortController().signal;
    const { signal } = deadlineSignal('1s', { signal: parent });
    await clock.advanceBy('1s');
    expect([signal.aborted, getEventListeners(parent, 'abort')]).toEqual([true, []]);
  }));

it('toAsyncIterable gives nothing that it had buffered once the loop was left', async () => {
  const iterator = toAsyncIterable(of(1, 2, 3))[Symbol.asyncIterator]();
  await iterator.next();
  await iterator.return();
  expect((await iterator.next()).done).toBe(true);
});
