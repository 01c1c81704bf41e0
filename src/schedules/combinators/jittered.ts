import { checkOptions } from '../../base/checks.js';
import { formatDuration } from '../../time/formatDuration.js';
import { readDelay } from '../../time/parseDuration.js';
import type { DurationInput } from '../../time/readDuration.js';
import { compose, textOf } from './compose.js';
import { type JitterMode, jitterRange, readMode } from './jitterRange.js';
import { latestBefore } from '../latestBefore.js';
import { pick, randomSeed, readSeed, type Seed } from './random.js';
import { checkSchedule, nextOf, type Schedule, type StorableSchedule } from '../Schedule.js';

/**
 * The options of `jittered`.
 *
 * @example
 * jittered(daily('3:00'), '20m', { mode: 'avg', seed: 'backup' }); // between 02:50 and 03:10
 */
export interface JitteredOptions {
  /** `'add'` (default) moves an occurrence later, `'sub'` earlier, and `'avg'` up to half the amount either way. */
  mode?: JitterMode | undefined;
  /** Replicas that must agree on their ticks need the same seed. Default: a random one, which the JSON keeps. */
  seed?: Seed | undefined;
}

/** Each answer takes several from the schedule inside, so the cost of nesting multiplies. */
const LEVELS = 12;

/**
 * Moves each occurrence by up to `amount`. The move depends only on the seed and the occurrence, so moves do not add up.
 * An occurrence never moves as far as the next one, so none is lost or repeated, and their order stays the same.
 *
 *     schedule:  --x-------x-------x-----
 *     jittered:  -----x-----x---------x--
 */
export function jittered(schedule: Schedule, amount: DurationInput, options: JitteredOptions = {}): StorableSchedule {
  checkSchedule(schedule);
  checkOptions('jittered', options, ['mode', 'seed']);
  const ms = readDelay('amount', amount);
  const mode = readMode(options.mode);
  const { seed = randomSeed() } = options;
  const hash = readSeed('seed', seed);
  const { least, width } = jitterRange(ms, mode);

  const move = (occurrence: number): number => {
    const room = Math.ceil((nextOf(schedule, occurrence) ?? Infinity) - occurrence) - 1;
    return occurrence + least + pick(hash, occurrence, Math.min(width, room));
  };

  return compose({
    kind: 'jittered',
    inner: [schedule],
    levels: LEVELS,
    next(after) {
      // Of the occurrences up to `pivot`, only the latest can be moved past `after`. All later ones are.
      const pivot = after - least;
      const earlier = Number.isFinite(pivot)
        ? latestBefore(schedule, Math.floor(pivot) + 1, pivot - width - 1)
        : undefined;
      const moved = earlier === undefined ? -Infinity : move(earlier);
      if (moved > after) return moved;
      const later = nextOf(schedule, earlier ?? pivot);
      return later === undefined ? undefined : move(later);
    },
    settings: () => ({ amount: formatDuration(ms), mode, seed }),
    describe: () => `${textOf(schedule)}, jittered by ${formatDuration(ms)} (${mode})`,
  });
}
