import { Cache } from '../../base/Cache.js';
import { type DayRule, readDayRule, readWeekdayRule } from './dayRules.js';
import { DAY, type Fail, type Field } from './fields.js';
import { addTerm, emptySet, type ValueSet } from './ValueSet.js';

/** What one field allows. Equal fields share one, so it is never changed. */
export interface FieldValues {
  readonly set: ValueSet;
  readonly rules: readonly DayRule[] | undefined;
}

const MAX_KNOWN = 500;
const knownLists = new Map<Field, Cache<string, FieldValues>>();

/** Reads a field's list. Expressions differ far more often than their fields do, so fields are what is remembered. */
export function readField(field: Field, list: string, hash: number | undefined, fail: Fail): FieldValues {
  let known = knownLists.get(field);
  if (!known) knownLists.set(field, (known = new Cache(MAX_KNOWN)));
  const found = known.get(list);
  if (found) return found;
  const values = readTerms(field, list, hash, fail);
  const isHashed = /\bh/.test(list);
  return isHashed ? values : known.keep(list, values);
}

function readTerms(field: Field, list: string, hash: number | undefined, fail: Fail): FieldValues {
  const { name } = field;
  const set = emptySet(field);
  const rules: DayRule[] = [];
  for (const term of list.split(',')) {
    const rule = field === DAY ? readDayRule(term, fail) : name === 'weekday' && readWeekdayRule(field, term, fail);
    if (rule) rules.push(rule);
    else addTerm(set, field, term, fail, hash === undefined ? hash : hash + name.charCodeAt(0));
  }
  return { set, rules: rules.length > 0 ? rules : undefined };
}
