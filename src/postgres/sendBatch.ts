import { show } from '../base/ScheduleError.js';
import { damagedRecord, type StoredRecord } from '../stores/RecordStore.js';
import type { AdvanceCall, StoreCall, SwapCall } from '../stores/StoreCall.js';
import { damagedMark, escapeKey } from '../stores/TickStore.js';
import { type Outcome, sendInGroups } from '../stores/Transport.js';
import { execute, isAboutOneRow, type PostgresPool } from './execute.js';
import {
  ADVANCE_MARKS,
  CREATE_RECORDS,
  DELETE_MARKS,
  GET_MARKS,
  GET_RECORDS,
  REMOVE_RECORDS,
  REPLACE_RECORDS,
  type Statement,
} from './statements.js';

/** Sends one statement for each kind of call in the batch. */
export function sendBatch(pool: PostgresPool, calls: StoreCall[]): Promise<Outcome[]> {
  return sendInGroups(calls, statementOf, (group, statement) => send(pool, statement, group));
}

interface Row {
  key: string;
  mark: string | null;
  value: string | null;
  seconds: string | null;
}

function statementOf(call: StoreCall): Statement {
  if (call.method !== 'swap')
    return call.method === 'get' ? GET_MARKS : call.method === 'advance' ? ADVANCE_MARKS : DELETE_MARKS;
  if (call.next === call.expected) return GET_RECORDS;
  return call.expected === undefined ? CREATE_RECORDS : call.next === undefined ? REMOVE_RECORDS : REPLACE_RECORDS;
}

async function send(
  pool: PostgresPool,
  statement: Statement,
  calls: StoreCall[],
  attemptsLeft = 10,
): Promise<Outcome[]> {
  const inHalves = (): Promise<Outcome[]> =>
    sendInGroups(
      calls,
      (_, index) => index < calls.length / 2,
      (half) => send(pool, statement, half),
    );
  const keys = calls.map(({ key }) => escapeKey(key));
  const isRead = statement === GET_MARKS || statement === GET_RECORDS;

  // A statement may change a row only once.
  if (!isRead && new Set(keys).size < keys.length)
    return sendInGroups(calls, turnCounter(), (round) => send(pool, statement, round));

  let found: Map<string, Row>;
  try {
    const rows = (await execute(pool, statement, isRead ? [keys] : [keys, ...valuesOf(calls)])) as Row[];
    found = new Map(rows.map((row) => [row.key, row]));
  } catch (error) {
    if (calls.length > 1 && isAboutOneRow(error)) return inHalves();
    throw error;
  }

  if (isRead) return calls.map((call, index) => readRow(call, found.get(keys[index]!)));
  return sendInGroups(
    calls,
    (call, index) => call.method === 'delete' || found.has(keys[index]!),
    async (group, isWritten) =>
      isWritten ? group.map(written) : explainRefusals(pool, statement, group, attemptsLeft),
  );
}

/** Numbers the calls of each key 1, 2, 3 and so on. */
function turnCounter(): (call: StoreCall) => number {
  const turns = new Map<string, number>();
  return ({ key }) => turns.set(key, (turns.get(key) ?? 0) + 1).get(key)!;
}

function valuesOf(calls: StoreCall[]): unknown[][] {
  if (calls[0]!.method === 'delete') return [];
  if (calls[0]!.method === 'advance') return [(calls as AdvanceCall[]).map(({ scheduledAt }) => scheduledAt)];
  return (['expected', 'next'] as const).map((name) => (calls as SwapCall[]).map((call) => call[name] ?? null));
}

function written(call: StoreCall): Outcome {
  if (call.method === 'advance') return { value: true };
  return { value: call.method === 'swap' && call.next !== undefined ? { text: call.next, age: 0 } : undefined };
}

/** Reads what stood in the way of writes. It may be damaged, and must then not pass for a later mark or another's record. */
async function explainRefusals(
  pool: PostgresPool,
  statement: Statement,
  calls: StoreCall[],
  attemptsLeft: number,
): Promise<Outcome[]> {
  const outcomes = await send(pool, statement === ADVANCE_MARKS ? GET_MARKS : GET_RECORDS, calls);
  const outcomeOf = new Map(calls.map((call, index) => [call, outcomes[index]!]));
  return sendInGroups(
    calls,
    (call) => attemptsLeft > 0 && isAsExpected(call, outcomeOf.get(call)!),
    async (group, isWorthRepeating) => {
      if (isWorthRepeating) return send(pool, statement, group, attemptsLeft - 1);
      return group.map((call) => refused(call, outcomeOf.get(call)!));
    },
  );
}

/** Whether a record has become what a swap expected, between the swap and the read that followed it. */
function isAsExpected(call: StoreCall, read: Outcome): boolean {
  return call.method === 'swap' && 'value' in read && (read.value as StoredRecord | undefined)?.text === call.expected;
}

function refused(call: StoreCall, read: Outcome): Outcome {
  if (isAsExpected(call, read))
    return {
      error: new Error(
        `The record ${show(call.key)} was not written. Look for a trigger or a row policy on rxtick_records`,
      ),
    };
  return call.method === 'advance' && 'value' in read ? { value: false } : read;
}

function readRow({ method, key }: StoreCall, row: Row | undefined): Outcome {
  if (!row) return { value: undefined };
  if (method !== 'swap') {
    const mark = Number(row.mark ?? NaN);
    return Number.isFinite(mark) ? { value: mark } : { error: damagedMark(key, 'the table rxtick_marks', row.mark) };
  }
  const age = Math.floor(Number(row.seconds ?? NaN) * 1000);
  return Number.isFinite(age) && row.value !== null
    ? { value: { text: row.value, age: Math.max(age, 0) } }
    : { error: damagedRecord(key, 'the table rxtick_records', { value: row.value, seconds: row.seconds }) };
}
