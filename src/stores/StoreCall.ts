import { refuse } from '../base/ScheduleError.js';
import { checkKey, readMark } from './TickStore.js';

/** A call of one of a store's methods, as data, so that it can wait in a queue and travel in a batch. */
export type StoreCall = MarkCall | SwapCall;
export type MarkCall = GetCall | AdvanceCall | DeleteCall;

export type GetCall = { method: 'get'; key: string };
export type AdvanceCall = { method: 'advance'; key: string; scheduledAt: number };
export type DeleteCall = { method: 'delete'; key: string };
export type SwapCall = { method: 'swap'; key: string; expected: string | undefined; next: string | undefined };

/** UTF-8 cannot carry a lone surrogate, and PostgreSQL cannot store NUL. */
const UNSTORABLE = /[\0\p{Cs}]/u;

export function checkCall(call: StoreCall): void {
  checkKey(call.key);
  if (call.method === 'advance') {
    const { scheduledAt } = call;
    if (typeof scheduledAt !== 'number' || readMark(String(scheduledAt)) === undefined)
      refuse('scheduledAt', scheduledAt, 'must be epoch milliseconds');
  } else if (call.method === 'swap') {
    checkText('expected', call.expected);
    checkText('next', call.next);
  }
}

function checkText(subject: string, text: string | undefined): void {
  if (text !== undefined && (typeof text !== 'string' || UNSTORABLE.test(text)))
    refuse(subject, text, 'must be undefined, or text without NUL or a lone surrogate, such as JSON.stringify gives');
}

/** Whether a swap writes, given the text that the record holds. */
export function replaces({ expected, next }: SwapCall, found: string | undefined): boolean {
  return found === expected && next !== expected;
}
