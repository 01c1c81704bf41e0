// Stored schedules depend on these numbers (`H` fields, `jittered`), so they can never change.
import { refuse } from '../../base/ScheduleError.js';

/** Any number or text. Equal seeds give equal results on every machine. */
export type Seed = number | string;

const WORD = 2 ** 32;

/** Spreads each bit of a 32-bit word over all the others: the finaliser of MurmurHash3. */
function mix(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}

export function randomSeed(): number {
  return Math.floor(Math.random() * WORD);
}

/** A seed as 32 bits. */
export function readSeed(subject: string, seed: Seed): number {
  if (typeof seed !== 'string' && !Number.isFinite(seed)) refuse(subject, seed, 'must be text or a finite number');
  const text = String(seed);
  let hash = 1;
  for (let i = 0; i < text.length; i++) hash = mix(hash + text.charCodeAt(i));
  return hash;
}

/** A whole number from 0 to `max`, evenly spread: a pure function of a read seed and a position. */
export function pick(seed: number, position: number, max: number): number {
  const word = mix(mix(seed ^ position) + Math.floor(position / WORD)) >>> 0;
  return Math.floor((word / WORD) * (Math.floor(max) + 1));
}
