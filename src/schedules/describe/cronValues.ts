import type { Field } from '../cron/fields.js';
import type { FieldValues } from '../cron/readField.js';
import { hasValue } from '../cron/ValueSet.js';

/** The numbers that a cron field allows, in rising order. */
export function valuesOf({ set }: FieldValues, { min, size }: Field): number[] {
  // A field of up to 31 values is one mask, and `hasValue` reads masks of 30.
  const has = (index: number): boolean => (size > 31 ? hasValue(set, index) : ((set[0]! >> index) & 1) === 1);
  return Array.from({ length: size }, (_, index) => min + index).filter((value) => has(value - min));
}
