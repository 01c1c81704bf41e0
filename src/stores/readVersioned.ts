import { isRecord } from '../base/checks.js';
import { show } from '../base/ScheduleError.js';

/** Reads a record that holds JSON in format 1. Anything else is an error that names the record's key. */
export function readVersioned<T extends { version: 1 }>(
  key: string,
  text: string,
  isSound: (record: Record<string, unknown>) => boolean,
): T {
  let record: unknown;
  try {
    record = JSON.parse(text);
  } catch {
    // Reported below.
  }
  if (isRecord(record) && record.version === 1 && isSound(record)) return record as T;
  throw new Error(
    isRecord(record) && typeof record.version === 'number' && record.version > 1
      ? `The record ${show(key)} has format ${record.version}, and this rxtick reads format 1. Upgrade rxtick`
      : `The record ${show(key)} is damaged: found ${show(text)}. Restore it, or remove it with store.swap(key, text, undefined)`,
  );
}
