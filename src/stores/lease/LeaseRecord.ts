import { isRecord } from '../../base/checks.js';
import type { ExtraCause } from '../../sources/Tick.js';
import { readVersioned } from '../readVersioned.js';

/** What a store holds under `lease:<key>`, as JSON. This is format 1, so fields may be added but never changed. */
export interface LeaseRecord {
  version: 1;
  /** It rises with each write, so no text comes twice. */
  writes: number;
  /** It rises with each new holding. */
  fence: number;
  /** The random id of the subscription that holds the lease. It is absent when nobody does. */
  holder?: string | undefined;
  /** The holding expires this many milliseconds after this write, on the store's clock. */
  ttl: number;
  /** The occurrence that was taken and has not finished. It outlasts a crash and a handover. */
  unfinished?: { scheduledAt: number; nextAt?: number | undefined; crashes: number } | undefined;
  /** The holder runs a tick that is no occurrence, and this is its cause. */
  extra?: ExtraCause | undefined;
  /** Under `timeoutSwitch`: another replica has a newer tick, so the holder must stop. */
  superseded?: boolean | undefined;
  /** Under `timeoutExhaust`: the latest occurrence that came during a run. */
  skippedUpTo?: number | undefined;
  /** Under `timeoutConcat`: the occurrence that is next in line, and how long after this write it is due. */
  upcoming?: { scheduledAt: number; dueIn: number } | undefined;
}

/** What stands for the record of a key that has never been leased. */
export const NO_RECORD: LeaseRecord = { version: 1, writes: 0, fence: 0, ttl: 0 };

export const leaseKey = (key: string): string => `lease:${key}`;

/** Reads stored text. A damaged or newer record is an error, so it is never overwritten. */
export function readLeaseRecord(key: string, text: string): LeaseRecord {
  return readVersioned<LeaseRecord>(leaseKey(key), text, (record) => {
    const { writes, fence, ttl, holder, unfinished, skippedUpTo = 0, upcoming } = record;
    return (
      [writes, fence, ttl, skippedUpTo].every(Number.isFinite) &&
      (holder === undefined || typeof holder === 'string') &&
      (unfinished === undefined ||
        (isRecord(unfinished) &&
          [unfinished.scheduledAt, unfinished.nextAt ?? 0, unfinished.crashes].every(Number.isFinite))) &&
      (upcoming === undefined || (isRecord(upcoming) && [upcoming.scheduledAt, upcoming.dueIn].every(Number.isFinite)))
    );
  });
}

/** The changes that leave a record with no holder. */
export const RELEASED = { holder: undefined, ttl: 0, extra: undefined, superseded: undefined };
