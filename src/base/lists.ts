import { refuse } from './ScheduleError.js';

const MAX_ENTRIES = 100_000;

/** A list, from a list or from its one entry. */
export function readList<T>(subject: string, input: T | Iterable<T>): T[] {
  const isList = typeof input === 'object' && input !== null && Symbol.iterator in input;
  if (!isList) return [input];
  const entries: T[] = [];
  for (const entry of input) {
    if (entries.push(entry) > MAX_ENTRIES) refuse(subject, entries[0], `begins a list of over ${MAX_ENTRIES} entries`);
  }
  return entries;
}

/** In rising order, each once. */
export function sortedSet(numbers: Iterable<number>): number[] {
  return [...new Set(numbers)].sort((a, b) => a - b);
}

/** The least of sorted numbers that is at least `from`. */
export function firstFrom(sorted: readonly number[], from: number): number | undefined {
  let low = 0;
  for (let high = sorted.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (sorted[middle]! < from) low = middle + 1;
    else high = middle;
  }
  return sorted[low];
}
