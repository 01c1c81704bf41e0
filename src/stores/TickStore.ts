import { refuse, show } from '../base/ScheduleError.js';

/**
 * Keeps one rising mark for each job. The mark is the latest `scheduledAt` that has been claimed or finished. Unlike a
 * lock it outlives the run, so a replica with a slow clock cannot repeat a tick. `lease` needs a `RecordStore`.
 *
 * @example
 * await store.advance('report', 1000); // true
 * await store.advance('report', 1000); // false: it has been claimed
 */
export interface TickStore {
  /** Gives the mark, or `undefined` if there is none. It rejects if the mark is damaged. */
  get(key: string): Promise<number | undefined>;
  /** Raises the mark in one atomic step. It gives `true` only if this call raised it. */
  advance(key: string, scheduledAt: number): Promise<boolean>;
  /** Removes the mark, if there is one. */
  delete(key: string): Promise<void>;
}

export function checkStore(store: TickStore, key: string): void {
  if (typeof store?.get !== 'function' || typeof store.advance !== 'function') {
    refuse('store', store, 'must be a TickStore, such as memoryStore()');
  }
  checkKey(key);
}

export function checkKey(key: string): void {
  if (typeof key !== 'string' || !key) refuse('key', key, "must be text that is not empty, such as the job's name");
}

/** The mark that stored text holds, or undefined if it is not a plain decimal number. */
export function readMark(text: string): number | undefined {
  return /^-?\d+(\.\d+)?$/.test(text) && Number.isFinite(Number(text)) ? Number(text) : undefined;
}

/**
 * A key as the inside of a JSON string. That keeps apart the keys that UTF-8 would merge (lone surrogates), and carries
 * the one character that PostgreSQL would not (NUL).
 */
export function escapeKey(key: string): string {
  return JSON.stringify(key).slice(1, -1);
}

export function damagedMark(key: string, place: string, found: unknown): Error {
  return new Error(
    `The mark of ${show(key)} in ${place} is damaged: found ${show(found)}. Restore it, or start afresh with store.delete(key)`,
  );
}
