import { once } from 'node:events';
import { Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { setImmediate as turn } from 'node:timers/promises';
import { concat, NEVER, of, range, Subject, throwError } from 'rxjs';
import { timeoutSwitch, toAsyncIterable, wallClockTick } from 'rxtick';
import { pageHidden } from 'rxtick/browser';
import { toReadable } from 'rxtick/node';
import { VirtualClock } from 'rxtick/testing';
import { describe, expect, it } from 'vitest';
import { expectRefusal } from '../support/schedules.js';

async function readAll(iterable) {
  const values = [];
  try {
    for await (const value of iterable) values.push(value);
    return { values };
  } catch (error) {
    return { values, error };
  }
}

/** A pipeline in which one run has ended and the next never does. */
function busyPipeline() {
  const scheduler = new VirtualClock();
  const signals = [];
  const runs = wallClockTick('1s', { scheduler }).pipe(
    timeoutSwitch((_, { signal }) => (signals.push(signal), NEVER), { scheduler }),
  );
  return { scheduler, runs, state: () => [scheduler.pending, signals.map(({ aborted }) => aborted)] };
}

describe.each(Object.entries({ toAsyncIterable, toReadable }))('%s', (_, convert) => {
  it('gives every value, falsy ones too, and then the end', async () => {
    expect(await readAll(convert(of(1, undefined, 0, '', false)))).toEqual({ values: [1, undefined, 0, '', false] });
  });

  it('gives buffered values before an error', async () => {
    const error = new Error('source');
    expect(
      await readAll(
        convert(
          concat(
            of(1, 2, 3),
            throwError(() => error),
          ),
        ),
      ),
    ).toEqual({ values: [1, 2, 3], error });
  });

  it('does not take an error of undefined for the end', async () => {
    expect(await readAll(convert(throwError(() => undefined)))).toHaveProperty('error');
  });

  it.each([[3], [undefined]])('buffers up to a limit of %s, then ends the source and says why', async (limit) => {
    const { values, error } = await readAll(convert(range(0, Infinity), { limit }));
    // The first goes straight to the reader.
    expect(values).toEqual([...Array(1 + (limit ?? 10_000)).keys()]);
    expect(error.message).toMatch(`over ${limit ?? 10_000} values behind`);
  });

  it('gives a slow reader only the newest with latest', async () => {
    const source = new Subject();
    const iterator = convert(source, { overflow: 'latest' })[Symbol.asyncIterator]();
    expect(source.observed).toBe(false);
    const first = iterator.next();
    for (const value of [1, 2, 3, 4]) await turn().then(() => source.next(value));
    expect([(await first).value, (await iterator.next()).value]).toEqual([1, 4]);
  });

  it('unsubscribes and aborts work when the loop is left', async () => {
    const { scheduler, runs, state } = busyPipeline();
    void scheduler.advanceBy('2s');
    for await (const run of convert(runs)) if (run.status === 'superseded') break;
    expect(state()).toEqual([0, [true, true]]);
  });

  it('checks its arguments at the call', () => {
    expectRefusal(() => convert([1]), /Observable/);
    expectRefusal(() => convert(NEVER, { overflow: 'drop' }), /buffer, latest/);
  });
});

it('toAsyncIterable carries null, and returns at once while a read is waiting', async () => {
  expect(await readAll(toAsyncIterable(of(null, 1)))).toEqual({ values: [null, 1] });
  const iterator = toAsyncIterable(NEVER)[Symbol.asyncIterator]();
  expect((await Promise.all([iterator.next(), iterator.return()])).map(({ done }) => done)).toEqual([true, true]);
});

describe('toReadable', () => {
  it('makes null an error', async () => {
    expect(await readAll(toReadable(of(1, null, 2)))).toEqual({
      values: [1],
      error: expect.objectContaining({ message: expect.stringMatching(/null/) }),
    });
  });

  it('does not take a falsy error for the end', async () => {
    expect((await readAll(toReadable(throwError(() => 0)))).error.message).toBe('The source failed with 0');
  });

  it('aborts work when destroyed in the middle of a read', async () => {
    const { scheduler, runs, state } = busyPipeline();
    const stream = toReadable(runs).resume();
    await scheduler.advanceBy('1s');
    await once(stream.destroy(), 'close');
    expect(state()).toEqual([0, [true]]);
  });

  it('aborts work when the far end of a pipeline fails', async () => {
    const { scheduler, runs, state } = busyPipeline();
    const sink = new Writable({ objectMode: true, write: (_, __, done) => done(new Error('disk full')) });
    await Promise.all([
      expect(pipeline(toReadable(runs), sink)).rejects.toThrow('disk full'),
      scheduler.advanceBy('1m'),
    ]);
    expect(state()).toEqual([0, [true, true]]);
  });

  it.each([
    ['buffer', [1, 2, 3, undefined, 5]],
    ['latest', [1, 5]],
  ])('feeds a slow writer with %s', async (overflow, expected) => {
    const source = new Subject();
    const written = [];
    let unblock;
    const unblocked = new Promise((resolve) => (unblock = resolve));
    const write = (value, _, done) => (written.push(value), unblocked.then(done));
    const finished = pipeline(
      toReadable(source, { overflow }),
      new Writable({ objectMode: true, highWaterMark: 1, write }),
    );
    for (const value of [1, 2, 3, undefined, 5]) await turn().then(() => source.next(value));
    source.complete();
    unblock();
    await finished;
    expect(written).toEqual(expected);
  });
});

it('pageHidden says false where there is no page', async () => {
  expect(await readAll(toAsyncIterable(pageHidden()))).toEqual({ values: [false] });
});
