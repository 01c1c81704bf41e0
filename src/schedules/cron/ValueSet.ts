import { pick } from '../combinators/random.js';
import { DAY, type Fail, type Field, MONTH, readValue, YEAR } from './fields.js';

/** The values of one field, counted from its least, in masks of 30 bits. A field of up to 31 values has just one. */
export type ValueSet = number[];

const TERM = /^(?:(\*)|(h)(?:\((\w+)-(\w+)\))?|(\w+)(?:-(\w+))?)(?:\/(\d+))?$/;

export function emptySet({ size }: Field): ValueSet {
  return size > 60 ? new Array<number>(Math.ceil(size / 30)).fill(0) : [0, 0];
}

/** Adds one member of a list: `*`, `5`, `9-17`, `fri-mon`, `H` or `H(0-29)`, each with or without a `/step`. */
export function addTerm(set: ValueSet, field: Field, term: string, fail: Fail, hash?: number): void {
  const { name, min, max, size } = field;
  const [, , hashed, hashFrom, hashTo, from = hashFrom, to = hashTo, stepText] =
    TERM.exec(term) ?? fail(`${name} "${term}" is not a value, a range (1-5) or a step (*/5)`);

  let first = from ? readValue(field, from, fail) : min;
  let last = to ? readValue(field, to, fail) : from && !stepText ? first : max;
  const step = Number(stepText ?? 1);
  if (step === 0) fail(`${name} step must be 1 or more`);
  // A long day step is a known way to write "the 1st" that starts with a star, and weekdays have */7.
  if (field !== DAY && name !== 'weekday') checkStep(field, step, fail);
  if (hashed && field === YEAR) fail('a year cannot be H');
  if (last < first && (hashed || field === YEAR)) fail(`${name} range "${term}" runs backwards`);
  if (last < first) last += size;

  if (hashed) {
    if (hash === undefined) fail('H needs the hashKey option, such as the name of the job');
    // A bare H picks a day that every month has, and Sunday no more often than another day.
    if (!to) last = field === DAY && !stepText ? 28 : min + size - 1;
    if (step > last - first + 1) fail(`${name} step ${step} is longer than the range of "${term}"`);
    first += pick(hash, size, stepText ? step - 1 : last - first);
    if (!stepText) last = first;
  }

  for (let value = first; value <= last; value += step) {
    const index = (value - min) % size;
    const word = size > 31 ? Math.floor(index / 30) : 0;
    set[word]! |= 1 << (index - word * 30);
  }
}

export function checkStep(field: Field, step: number, fail: Fail): void {
  const { name, size } = field;
  if (step > size)
    fail(
      `${name} step ${step} is over ${size}, and a step starts anew each time round; use "@every ${step}${field === MONTH ? 'mo' : name[0]}", with offset or during() for the other fields`,
    );
}

export function hasValue(set: ValueSet, index: number): boolean {
  return index >= 0 && (set[Math.floor(index / 30)]! & (1 << (index % 30))) !== 0;
}
