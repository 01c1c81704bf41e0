import { refuse } from './ScheduleError.js';

/** True for `{ ... }` from any realm; false for arrays, dates and the like. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && Object.prototype.toString.call(value) === '[object Object]';
}

/** Refuses a misspelt option, which would otherwise be a silent default. `scheduler` is welcome everywhere. */
export function checkOptions(subject: string, options: unknown, known: readonly string[]): void {
  if (!isRecord(options)) refuse(`${subject} options`, options, 'must be an object');
  for (const key in options) {
    if (options[key] === undefined) continue;
    if (key === 'scheduler') {
      checkFunction('scheduler.schedule', Reflect.get(Object(options[key]) as object, 'schedule'));
    } else if (!known.includes(key)) {
      refuse(`${subject} option`, key, `is unknown; use ${known.join(', ') || 'scheduler'}`);
    }
  }
}

export function checkFunction(subject: string, value: unknown): void {
  if (typeof value !== 'function') refuse(subject, value, 'must be a function');
}

/** One of `choices`, the first by default. */
export function readChoice<T extends string>(subject: string, value: T | undefined, choices: readonly [T, ...T[]]): T {
  if (value === undefined) return choices[0];
  return choices.includes(value) ? value : refuse(subject, value, `must be one of ${choices.join(', ')}`);
}

/** A whole number from `least` up, or Infinity. */
export function readCount(subject: string, value: number, least: number): number {
  return (Number.isInteger(value) || value === Infinity) && value >= least
    ? value
    : refuse(subject, value, `must be a whole number, ${least} or more`);
}
