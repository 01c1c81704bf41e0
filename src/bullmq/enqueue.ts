import type { JobsOptions } from 'bullmq';
import { map, type MonoTypeOperatorFunction } from 'rxjs';
import type { Tick } from '../sources/Tick.js';
import { admitTicks } from '../stores/admitTicks.js';
import { readRemoteSettings, type RemoteOptions } from '../stores/Remote.js';
import { escapeKey } from '../stores/TickStore.js';
import { readPeriod } from '../time/parseDuration.js';
import type { DurationInput } from '../time/readDuration.js';
import { refuse } from '../base/ScheduleError.js';
import { DAY } from '../time/units.js';

/** The options that rxtick sets itself, or that would make one tick many jobs. */
const RESERVED = ['jobId', 'deduplication', 'debounce', 'repeat'] as const;

/** BullMQ's options for a job, and these. */
export interface EnqueueOptions extends RemoteOptions, Omit<JobsOptions, (typeof RESERVED)[number]> {
  /** How long a tick is remembered after its job was added, however soon the job is removed. Default: 1 day. */
  remember?: DurationInput | undefined;
}

/**
 * Adds a BullMQ job for each tick, with the tick as its data. Every replica may enqueue: a tick becomes one job. Ticks are
 * passed on once the queue has them. If it fails or hangs, `onError` is told and the schedule goes on.
 *
 * @example
 * wallClockTick('@daily').pipe(enqueue(queue, 'report', { attempts: 3, removeOnComplete: true })).subscribe();
 */
export function enqueue<T extends Tick = Tick>(
  queue: { add(name: never, data: never, options: JobsOptions): Promise<unknown> },
  name: string,
  options: EnqueueOptions = {},
): MonoTypeOperatorFunction<T> {
  if (typeof queue?.add !== 'function') refuse('queue', typeof queue, 'must be a Queue of BullMQ');
  if (typeof name !== 'string' || !name) refuse('name', name, 'must be text that is not empty');
  if (typeof options !== 'object' || !options) refuse('enqueue options', options, 'must be an object');
  for (const option of RESERVED)
    if (option in options) refuse('enqueue option', option, 'would break one job for each tick; leave it out');
  const { remember = DAY, timeout, onError, scheduler, ...jobOptions } = options;
  const ttl = Math.ceil(readPeriod('remember', remember));
  // An id may not hold a colon.
  const prefix = `rxtick-${encodeURIComponent(escapeKey(name))}@`;

  return admitTicks('enqueue', readRemoteSettings(name, { timeout, onError, scheduler }), (tick, remote, wanted) => {
    // `jobId` keeps out a twin while the job is kept, and `deduplication` for `ttl`, even after it has been removed.
    const id = `${prefix}${tick.scheduledAt}`;
    const add = (): Promise<unknown> =>
      queue.add(name as never, tick as never, { ...jobOptions, jobId: id, deduplication: { id, ttl } });
    return remote.call(add, wanted).pipe(map(() => true));
  });
}
