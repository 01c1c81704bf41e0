import { readChoice } from '../../base/checks.js';

/** `'add'` moves by 0 to the amount, `'sub'` by minus the amount to 0, and `'avg'` by half the amount either way. */
export type JitterMode = 'add' | 'sub' | 'avg';

export function readMode(mode: JitterMode | undefined): JitterMode {
  return readChoice<JitterMode>('mode', mode, ['add', 'sub', 'avg']);
}

/** The moves that a mode allows, in whole milliseconds: `least` to `least + width`. */
export function jitterRange(amount: number, mode: JitterMode): { least: number; width: number } {
  const width = mode === 'avg' ? 2 * Math.floor(amount / 2) : Math.floor(amount);
  return { least: { add: 0, sub: -width, avg: -width / 2 }[mode], width };
}
