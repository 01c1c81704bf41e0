import { isRecord } from '../../base/checks.js';
import { refuse } from '../../base/ScheduleError.js';

/** A copy of a value that can go to another tab. Its `error`, if it has one, may be reduced by `portableError`. */
export function portableValue<T>(value: T): T {
  try {
    return structuredClone(isRecord(value) && value.error ? { ...value, error: portableError(value.error) } : value);
  } catch (error) {
    return refuse('shareAcrossTabs value', value, `must be plain data, such as parsed JSON (${String(error)})`);
  }
}

/** The error itself if a clone keeps its name and status, and otherwise `{ name, message, status }`. */
export function portableError(error: unknown): unknown {
  const { name, message, status, statusText, constructor } = Object(error) as Record<string, unknown>;
  try {
    const clone = Object(structuredClone(error)) as Record<string, unknown>;
    if (clone.name === name && clone.status === status) return error;
  } catch {
    // A `Response` cannot be cloned, and nor can anything that holds a function.
  }
  return {
    name: textOf(name) ?? (constructor as { name?: string } | undefined)?.name,
    message: textOf(message) ?? textOf(statusText) ?? '',
    status: typeof status === 'number' ? status : textOf(status),
  };
}

const textOf = (value: unknown): string | undefined => (typeof value === 'string' ? value : undefined);
