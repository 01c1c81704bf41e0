import { refuse } from './ScheduleError.js';

const numbersOf = (version: string): number[] => /\d+(?:\.\d+)*/.exec(version)?.[0].split('.').map(Number) ?? [];

/**
 * Refuses a library that is too old for an entry. package.json cannot say so, because npm would then refuse to install
 * rxtick beside that library, even for a program that never imports the entry.
 *
 * A prerelease counts as its release. A version that is unknown passes, and so does 0.0.0, which marks a build from source.
 */
export function checkVersion(entry: string, library: string, found: string | undefined, least: string): void {
  const numbers = numbersOf(found ?? '');
  if (!numbers.some(Boolean)) return;
  const differences = numbersOf(least).map((number, place) => (numbers[place] ?? 0) - number);
  if ((differences.find(Boolean) ?? 0) < 0)
    refuse(library, found, `${entry} needs version ${least} or later; upgrade ${library}`);
}
