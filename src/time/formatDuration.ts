import { readMs } from './parseDuration.js';
import { DAY, HOUR, MINUTE, SECOND } from './units.js';

/**
 * Writes milliseconds as short text that `parseDuration` reads back, to the nanosecond.
 *
 * @example
 * formatDuration(5_400_000); // '1h30m'
 * formatDuration(90_001_500); // '1d1h1s500ms'
 */
export function formatDuration(ms: number): string {
  return formatUpTo(DAY, readMs('duration', ms));
}

/** `formatDuration` with no unit above `largest`. */
export function formatUpTo(largest: number, ms: number): string {
  let rest = Math.abs(ms);
  let text = '';
  for (const [unit, size] of Object.entries({ d: DAY, h: HOUR, m: MINUTE, s: SECOND })) {
    if (size > largest || rest < size) continue;
    text += `${(rest - (rest % size)) / size}${unit}`;
    rest %= size;
  }
  if (rest) text += `${Number(rest.toFixed(6))}ms`;
  return (ms < 0 ? '-' : '') + (text || '0s');
}
