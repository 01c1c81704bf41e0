import { checkOptions, isRecord } from '../../base/checks.js';
import type { ZoneOptions } from '../../time/LocalTime.js';
import { type InstantInput, readMoment } from '../../time/readInstant.js';
import { refuse } from '../../base/ScheduleError.js';
import { atEach } from '../kinds/at.js';
import { between } from '../combinators/between.js';
import { MAX_DEPTH, MAX_PARTS } from '../combinators/compose.js';
import { cron } from '../cron/cron.js';
import type { CronOptions } from '../cron/compileCron.js';
import { daily } from '../kinds/daily.js';
import { every } from '../kinds/every.js';
import { during } from '../combinators/during.js';
import { exceptDays } from '../combinators/exceptDays.js';
import { jittered } from '../combinators/jittered.js';
import { zonesOf } from '../localTimeOf.js';
import { FORMAT_VERSION, type StorableSchedule } from '../Schedule.js';
import { union } from '../combinators/union.js';
import { unitCron } from '../cron/unitCron.js';

/** Unchecked values, on their way to functions that check their own arguments. */
type Fields = Record<string, never>;
type Open = (json: unknown) => StorableSchedule;

/** `defaults` are for JSON written by hand: what `toJSON` gives has all the options that it needs. */
const KINDS: Record<string, (fields: Fields, defaults: CronOptions, open: Open) => StorableSchedule> = {
  cron({ expression, ...rest }, { dialect, weekdays, hashKey, ...defaults }) {
    const namesItsSystem = rest.dialect !== undefined || rest.weekdays !== undefined;
    const options: CronOptions = { ...defaults, ...(!namesItsSystem && { dialect, weekdays }), ...rest };
    const hashed = options.dialect === 'jenkins' ? /\bh\b|@/i : /\bh\b/i;
    const isHashed = typeof expression === 'string' && hashed.test(expression);
    return cron(expression!, { ...(isHashed && { hashKey }), ...options });
  },
  unitCron: ({ spec, ...rest }, defaults) => unitCron(spec!, { ...zoneIn(defaults), ...rest }),
  every: ({ period, ...rest }, defaults) => every(period!, { ...zoneIn(defaults), ...rest }),
  daily: ({ times, ...rest }, defaults) => daily(times!, { ...zoneIn(defaults), ...rest }),
  at: ({ instants, ...rest }, defaults) =>
    atEach(instants!, { ...(hasLocalTime(list('instants', instants)) && zoneIn(defaults)), ...rest }),
  between({ schedule, ...rest }, defaults, open) {
    const inner = open(schedule);
    const needsZone = zonesOf(inner).length !== 1 && hasLocalTime([rest.start ?? 0, rest.end ?? 0]);
    return between(inner, { ...(needsZone && zoneIn(defaults)), ...rest });
  },
  during({ schedule, ...rest }, defaults, open) {
    const inner = open(schedule);
    return during(inner, { ...(zonesOf(inner).length !== 1 && zoneIn(defaults)), ...rest });
  },
  exceptDays({ schedule, days, ...rest }, defaults, open) {
    const inner = open(schedule);
    return exceptDays(inner, list('days', days), { ...(zonesOf(inner).length !== 1 && zoneIn(defaults)), ...rest });
  },
  jittered: ({ schedule, amount, ...rest }, _, open) => jittered(open(schedule), amount!, rest),
  union({ schedules, ...rest }, _, open) {
    checkOptions('union', rest, []);
    return union(...list('schedules', schedules).map(open));
  },
};

/** Opens what `toJSON` gave. The JSON may be hostile: its depth and size are counted on the way in. */
export function fromJson(root: unknown, defaults: CronOptions): StorableSchedule {
  let parts = 0;

  function open(json: unknown, depth: number): StorableSchedule {
    if (!isRecord(json)) refuse('schedule JSON', json, 'must be an object with "version" and "kind"');
    const { version, kind, ...fields } = json;
    if (depth > MAX_DEPTH) refuse('schedule JSON at depth', depth, `schedules nest ${MAX_DEPTH} deep at most`);
    if (++parts > MAX_PARTS) refuse('schedule JSON of size', parts, `one schedule is made of ${MAX_PARTS} at most`);
    const miscased = Object.keys(fields).find((name) => /^(kind|version)$/i.test(name));
    if (miscased) refuse('schedule JSON field', miscased, 'names of fields begin with a small letter');
    if (version !== FORMAT_VERSION) {
      const isNewer = typeof version === 'number' && version > FORMAT_VERSION;
      refuse(
        'schedule JSON version',
        version,
        isNewer
          ? 'is from a later rxtick; upgrade to open it'
          : `must be ${FORMAT_VERSION}; write "version": ${FORMAT_VERSION} in each object`,
      );
    }
    return KINDS[readKind(kind)]!(fields as Fields, defaults, (inner) => open(inner, depth + 1));
  }

  return open(root, 1);
}

/** In any letter case, for JSON that was written by hand. */
function readKind(kind: unknown): string {
  const names = Object.keys(KINDS);
  const wanted = typeof kind === 'string' && kind.trim().toLowerCase();
  const found = names.find((name) => name.toLowerCase() === wanted);
  return found ?? refuse('schedule JSON kind', kind, `must be one of ${names.join(', ')}`);
}

function list(name: string, value: unknown): never[] {
  return Array.isArray(value) ? (Array.from(value) as never[]) : refuse(name, value, 'must be a list');
}

function zoneIn({ timeZone, gap, fold }: ZoneOptions): ZoneOptions {
  return { timeZone, gap, fold };
}

function hasLocalTime(instants: InstantInput[]): boolean {
  return instants.some((instant) => readMoment('instant', instant).isWall);
}
