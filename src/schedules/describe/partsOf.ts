import type { Composed } from '../combinators/compose.js';
import type { JitterMode } from '../combinators/jitterRange.js';
import type { Seed } from '../combinators/random.js';
import { type CronOptions, readCron } from '../cron/compileCron.js';
import type { CronFields } from '../cron/CronPattern.js';
import { readUnitCron } from '../cron/unitCron.js';
import type { Schedule } from '../Schedule.js';
import type { ClockRules } from './clockRules.js';

type Local = ClockRules & { timeZone: string };

/** The JSON fields of each kind of schedule. */
export interface Settings {
  cron: CronOptions & Local & { expression: string };
  unitCron: Local & { spec: string };
  every: Local & { period: string; offset?: string; from?: string };
  daily: Local & { times: string[]; days?: string[] };
  at: Partial<Local> & { instants: string[] };
  union: object;
  between: { start?: string; end?: string; timeZone?: string };
  during: { from: string; to: string; days?: string[]; timeZone: string };
  exceptDays: { days: string[] | ((day: Date) => boolean); timeZone: string };
  jittered: { amount: string; mode: JitterMode; seed: Seed };
  custom: object;
}

/** One level of a schedule. Unlike JSON, it can hold a predicate or a user's own schedule. */
export type Parts<Kind extends keyof Settings = keyof Settings> = {
  [Each in Kind]: { kind: Each; settings: Settings[Each]; inner: readonly Schedule[] };
}[Kind];

const PLAIN_KINDS = ['cron', 'unitCron', 'every', 'daily'];

export function partsOf(schedule: Schedule & Partial<Composed>): Parts {
  const { kind, inner, settings } = schedule;
  if (kind && inner && settings) return { kind, inner, settings: settings() } as Parts;
  const json = schedule.toJSON?.();
  const isPlain = json?.version && json.timeZone && PLAIN_KINDS.includes(json.kind);
  return { kind: isPlain ? json.kind : 'custom', settings: json ?? {}, inner: [] } as Parts;
}

export function cronFieldsOf({ kind, settings }: Parts<'cron' | 'unitCron'>): CronFields {
  return kind === 'cron' ? readCron(settings.expression, settings) : readUnitCron(settings.spec);
}
