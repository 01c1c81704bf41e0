/**
 * Bad input. The message gives the value, the rule that it breaks and, where there is one, the remedy.
 *
 * @example
 * cron('0 25 * * *'); // throws ScheduleError: cron "0 25 * * *": hour 25 is outside 0-23
 */
export class ScheduleError extends Error {
  override readonly name = 'ScheduleError';

  /** By name, because a program can hold both the ESM and the CommonJS copy of this class. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return this === ScheduleError
      ? (value as Error | undefined)?.name === 'ScheduleError'
      : Function.prototype[Symbol.hasInstance].call(this, value);
  }
}

/** Throws `<subject> <value>: <rule>`. */
export function refuse(subject: string, value: unknown, rule: string): never {
  throw new ScheduleError(`${subject} ${show(value)}: ${rule}`);
}

/** A value on one short line, whatever it is. */
export function show(value: unknown): string {
  let text: string;
  try {
    if (typeof value === 'function') text = '(a function)';
    else if (typeof value === 'number' || value instanceof Date) text = String(value);
    else text = JSON.stringify(value) ?? typeof value;
  } catch {
    text = `(${typeof value})`;
  }
  return text.length > 100 ? `${text.slice(0, 100)}…` : text;
}
