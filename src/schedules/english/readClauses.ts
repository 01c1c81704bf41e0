import { show } from '../../base/ScheduleError.js';
import { readZone } from '../../time/readZone.js';
import { type Clause, grammar } from './grammar.js';
import { leftOver } from './leftOver.js';
import { Misfit } from './Misfit.js';

/** The clauses of a sentence: each as a whole, and then what its pattern captured. */
export type Clauses = Partial<Record<Clause, (string | undefined)[]>>;

/** Without `in`, these are still meant as zones, so the reader of zones should say what is wrong with them. */
const MEANT_AS_ZONE = /^([a-z]+\/[a-z].*|[a-z][sd]t|[acew]e[sd]t)$/i;

export function readClauses(text: string): Clauses {
  const clauses: Clauses = {};
  for (let position = 0; position < text.length;) {
    const [clause, match] = clauseAt(text, position);
    const earlier = clauses[clause];
    if (earlier) {
      const [one, other] = [earlier, match].map(([whole]) => show(whole!.replace(/[, ]+$/, '')));
      throw new Misfit(`${one} and ${other} answer the same question; give one, or join two schedules with union`);
    }
    clauses[clause] = match;
    position += match[0].length;
  }
  return clauses;
}

function clauseAt(text: string, position: number): [Clause, RegExpExecArray] {
  for (const [clause, pattern] of grammar()) {
    pattern.lastIndex = position;
    const match = pattern.exec(text);
    if (match && (clause !== 'zone' || isZone(match[2]!, match[1] !== undefined))) {
      return [clause === 'longZone' ? 'zone' : clause, match];
    }
  }
  throw leftOver(text, position);
}

function isZone(word: string, followsIn: boolean): boolean {
  // "9:00 -17:00" is a window, mistyped, and no offset from UTC.
  if (!followsIn && !/^[a-z]/i.test(word)) return false;
  try {
    return Boolean(readZone(word));
  } catch {
    return !followsIn && MEANT_AS_ZONE.test(word);
  }
}
