import { show } from '../../base/ScheduleError.js';
import { readZone } from '../../time/readZone.js';
import { grammar, type Words } from './grammar.js';
import { Misfit } from './Misfit.js';
import { respelled } from './respelled.js';

/** Without `in`, these are still meant as zones, so the reader of zones should say what is wrong with them. */
const MEANT_AS_ZONE = /^([a-z]+\/[a-z].*|[a-z][sd]t|[acew]e[sd]t)$/i;

/** Splits the whole of a text into the clauses of the grammar. */
export function readWords(text: string): Words {
  const words: Words = {};
  for (let position = 0; position < text.length;) {
    const { clause, groups, end } = clauseAt(text, position);
    const said = groups[clause] ?? groups.longZone;
    if (words[clause]) {
      throw new Misfit(`it has both ${show(words[clause])} and ${show(said)}; give one, or join schedules with union`);
    }
    Object.assign(words, groups, { [clause]: said });
    position = end;
  }
  return words;
}

function clauseAt(text: string, position: number): { clause: keyof Words; groups: Words; end: number } {
  for (const [clause, pattern] of grammar()) {
    pattern.lastIndex = position;
    const groups: Words | undefined = pattern.exec(text)?.groups;
    if (groups && (!groups.zone || isZone(groups))) return { clause, groups, end: pattern.lastIndex };
  }
  throw new Misfit(`${show(text.slice(position))} is not understood`, respelled(text, position), position);
}

function isZone({ zone, zoneName = '' }: Words): boolean {
  const followsIn = zone !== zoneName;
  // "9:00 -17:00" is a window, mistyped, and no offset from UTC.
  if (!followsIn && !/^[a-z]/i.test(zoneName)) return false;
  try {
    return Boolean(readZone(zoneName));
  } catch {
    return !followsIn && MEANT_AS_ZONE.test(zoneName);
  }
}
