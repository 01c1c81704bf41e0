import { checkOptions } from '../base/checks.js';
import { ZONE_OPTIONS, type ZoneOptions } from '../time/LocalTime.js';
import { type InstantInput, readInstant } from '../time/readInstant.js';
import { localTimeOf } from './localTimeOf.js';
import { checkSchedule, nextOf, type Schedule } from './Schedule.js';

/**
 * The stretch of time that `occurrences` lists.
 *
 * @example
 * [...occurrences(daily('9:00'), { after: '2027-01-01', until: '2027-01-08' })];
 */
export interface OccurrencesOptions extends ZoneOptions {
  /** The list begins after this instant. A schedule reads no clock, so for "from now on" pass `Date.now()`. */
  after: InstantInput;
  /** The latest instant to list. Default: no end. */
  until?: InstantInput | undefined;
}

/**
 * Lists the occurrences of a schedule in epoch ms. Each one is found only when it is asked for.
 *
 * @example
 * const [next, theOneAfter] = occurrences(cron('@daily'), { after: Date.now() });
 */
export function occurrences(schedule: Schedule, options: OccurrencesOptions): IterableIterator<number> {
  checkSchedule(schedule);
  checkOptions('occurrences', options, ['after', 'until', ...ZONE_OPTIONS]);
  const read = (name: string, input: InstantInput): number =>
    readInstant(name, input, () => localTimeOf(schedule, options));
  const { after, until = Infinity } = options;
  return walk(schedule, read('after', after), until === Infinity ? until : read('until', until));
}

function* walk(schedule: Schedule, after: number, until: number): IterableIterator<number> {
  for (let next = nextOf(schedule, after); next !== undefined && next <= until; next = nextOf(schedule, next))
    yield next;
}
