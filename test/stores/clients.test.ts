// What the entries for BullMQ and Redis do without a server.
import { DelayedError, RateLimitError, UnrecoverableError, WaitingChildrenError, WaitingError } from 'bullmq';
import { backoff } from 'rxtick';
import { enqueue, tickProcessor } from 'rxtick/bullmq';
import { redisStore } from 'rxtick/redis';
import { VirtualClock } from 'rxtick/testing';
import { describe, expect, it, vi } from 'vitest';
import { expectRefusal } from '../support/schedules.js';

describe('tickProcessor with retry', () => {
  /** When the work was tried, and what BullMQ got. */
  async function process(error, retry) {
    const [scheduler, attempts] = [new VirtualClock(), []];
    const work = () => (attempts.push(scheduler.now()), Promise.reject(error));
    const thrown = tickProcessor(work, { retry, scheduler })({ data: { scheduledAt: 1 } }).catch((reason) => reason);
    await scheduler.advanceBy('1h');
    return [attempts, await thrown];
  }

  class Fatal extends UnrecoverableError {
    name = 'Fatal';
  }

  it.each([
    ['UnrecoverableError', new UnrecoverableError('no')],
    ['a subclass with a name of its own', new Fatal('no')],
    ['an error that only has that name', Object.assign(new Error('no'), { name: 'UnrecoverableError' })],
    ['DelayedError', new DelayedError()],
    ['WaitingError', new WaitingError()],
    ['WaitingChildrenError', new WaitingChildrenError()],
    ['RateLimitError', new RateLimitError()],
  ])('hands %s to BullMQ at once', async (_, error) => {
    for (const retry of [2, { count: 2, delay: 100 }, backoff()])
      expect(await process(error, retry)).toEqual([[0], error]);
  });

  it.each([
    [2, [0, 0, 0]],
    [{ count: 2, delay: 100 }, [0, 100, 200]],
    [{ count: 1, delay: () => Promise.resolve() }, [0, 0]],
  ])("retries other errors as %o says, another library's RateLimitError too", async (retry, attempts) => {
    const error = Object.assign(new Error('429'), { name: 'RateLimitError' });
    expect(await process(error, retry)).toEqual([attempts, error]);
  });
});

// `npm run test:package` installs the real old versions.
it.each([
  [() => enqueue({ add() {}, toKey() {} }, 'job'), /bullmq "5\.16 or older".*version 5\.17/],
  [() => enqueue({ add() {}, toKey() {}, metaValues: { version: 'bullmq:4.18.3' } }, 'job'), /"4\.18\.3".*5\.17/],
  [() => redisStore({ eval() {}, send_command() {} }), /redis "3 or older".*version 4/],
  [() => redisStore(Promise.resolve({ eval() {} })), /await it/],
])('refuses %s', expectRefusal);

it('names the key to a cluster of redis 4, whose own eval would go to any node', async () => {
  const sendCommand = vi.fn(async () => ['=5']);
  const store = redisStore({ eval: () => expect.unreachable(), getSlotMaster() {}, sendCommand });
  expect(await store.get('job')).toBe(5);
  expect(sendCommand.mock.calls[0].slice(0, 2)).toEqual(['rxtick:mark:job', false]);
});
