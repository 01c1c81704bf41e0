import type { JobsOptions } from 'bullmq';
import { map, type MonoTypeOperatorFunction } from 'rxjs';
import type { Tick } from '../sources/Tick.js';
import { admitTicks } from '../stores/admitTicks.js';
import { callQueueOf } from '../stores/CallQueue.js';
import { readStoreSettings, type StoreOptions } from '../stores/StoreOptions.js';
import { oneByOne, sharedByClient } from '../stores/Transport.js';
import { checkVersion } from '../base/checkVersion.js';
import { escapeKey } from '../stores/TickStore.js';
import { readPeriod } from '../time/parseDuration.js';
import type { DurationInput } from '../time/readDuration.js';
import { refuse } from '../base/ScheduleError.js';
import { DAY } from '../time/units.js';

/** The options that rxtick sets itself, or that would make one tick many jobs. */
const RESERVED = ['jobId', 'deduplication', 'debounce', 'repeat'] as const;

/**
 * The options of `enqueue`. It also takes BullMQ's options for a job, and hands those on.
 *
 * @example
 * enqueue(queue, 'report', { attempts: 3, removeOnComplete: true, remember: '2d' });
 */
export interface EnqueueOptions extends StoreOptions, Omit<JobsOptions, (typeof RESERVED)[number]> {
  /** How long a tick is remembered after its job was added, however soon the job is removed. Default: 1 day. */
  remember?: DurationInput | undefined;
}

interface JobQueue {
  add(name: never, data: never, options: JobsOptions): Promise<unknown>;
}

const transportOf = sharedByClient((queue: JobQueue) =>
  oneByOne(
    ({ key, tick, options }: { key: string; tick: Tick; options: JobsOptions }) =>
      queue.add(key as never, tick as never, options),
    128,
  ),
);

/**
 * Adds a BullMQ job for each tick, with the tick as its data. Every replica may enqueue, and each tick becomes one job. A
 * tick is passed on once the queue has it. If the queue fails or hangs, `onError` is told and the schedule goes on.
 *
 * @example
 * wallClockTick('@daily').pipe(enqueue(queue, 'report', { attempts: 3, removeOnComplete: true })).subscribe();
 */
export function enqueue<T extends Tick = Tick>(
  queue: JobQueue,
  name: string,
  options: EnqueueOptions = {},
): MonoTypeOperatorFunction<T> {
  if (typeof queue?.add !== 'function') refuse('queue', typeof queue, 'must be a Queue of BullMQ');
  checkBullMq(queue);
  if (typeof name !== 'string' || !name) refuse('name', name, 'must be text that is not empty');
  if (typeof options !== 'object' || !options) refuse('enqueue options', options, 'must be an object');
  for (const option of RESERVED)
    if (option in options) refuse('enqueue option', option, 'would break one job for each tick; leave it out');
  const { remember = DAY, timeout, onError, scheduler, ...jobOptions } = options;
  const ttl = Math.ceil(readPeriod('remember', remember));
  // An id may not hold a colon.
  const prefix = `rxtick-${encodeURIComponent(escapeKey(name))}@`;

  const settings = readStoreSettings(name, { timeout, onError, scheduler });

  return admitTicks('enqueue', settings, (clock) => (tick) => {
    // `jobId` keeps out a twin while the job is kept, and `deduplication` for `ttl`, even after it has been removed.
    const id = `${prefix}${tick.scheduledAt}`;
    const call = { key: name, tick, options: { ...jobOptions, jobId: id, deduplication: { id, ttl } } };
    return callQueueOf(transportOf(queue), clock)
      .call(call, settings)
      .pipe(map(() => true));
  });
}

/** A BullMQ without `deduplication` ignores that option, and a tick could run twice. Some versions do not state their number. */
function checkBullMq(queue: JobQueue & { metaValues?: { version?: string } }): void {
  const isBullMq = 'toKey' in queue;
  if (!isBullMq || 'removeDeduplicationKey' in queue) return;
  checkVersion('rxtick/bullmq', 'bullmq', queue.metaValues?.version?.split(':').pop() ?? '5.16 or older', '5.17');
}
