import { checkOptions, isRecord } from '../../base/checks.js';
import { readLocalTime, ZONE_OPTIONS, type ZoneOptions } from '../../time/LocalTime.js';
import { searchStart } from '../../time/nextInZone.js';
import { formatMoment, type InstantInput, readMoment } from '../../time/readInstant.js';
import { instantsOf } from '../../time/readIsoInstant.js';
import { compose, listOf } from '../combinators/compose.js';
import { firstFrom, readList, sortedSet } from '../../base/lists.js';
import type { StorableSchedule } from '../Schedule.js';
import { formatLocalTime } from '../text/storable.js';

/**
 * Makes a schedule that occurs at these instants only. Options may come last, to say how text with no offset is read.
 * A number is epoch milliseconds, never seconds.
 *
 * @example
 * at('2027-01-01T00:00Z', new Date(2027, 5, 1));
 * at('2026-12-24T18:00', { timeZone: 'Europe/Oslo' });
 */
export function at(...instants: InstantInput[] | [...InstantInput[], ZoneOptions]): StorableSchedule {
  const options = isRecord(instants.at(-1)) ? (instants.pop() as ZoneOptions) : {};
  return atEach(instants as InstantInput[], options);
}

/** `at` for a list, which may be too long to spread. */
export function atEach(instants: readonly InstantInput[], options: ZoneOptions): StorableSchedule {
  checkOptions('at', options, ZONE_OPTIONS);
  const local = readLocalTime(options);
  const moments = readList<InstantInput>('instant', instants).map((instant) => readMoment('instant', instant));
  const times = sortedSet(moments.flatMap(({ time, isWall }) => (isWall ? instantsOf(time, local) : time)));
  const timeZone = options.timeZone !== undefined || moments.some(({ isWall }) => isWall) ? local.zone.name : undefined;
  // Local times are stored as written, so that they follow a later change of the zone's rules.
  const written = (): string[] => moments.map(({ time, isWall }) => formatMoment(time, isWall));

  return compose({
    kind: 'at',
    inner: [],
    timeZone,
    next: (after) => firstFrom(times, searchStart(after)),
    settings: () => ({ instants: written(), ...(timeZone && { timeZone, gap: local.gap, fold: local.fold }) }),
    describe: () => `at ${listOf(written()) || 'no time'}${timeZone ? ` ${formatLocalTime(local)}` : ''}`,
  });
}
