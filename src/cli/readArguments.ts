import { parseArgs } from 'node:util';
import { refuse, ScheduleError } from '../base/ScheduleError.js';
import type { Dialect } from '../schedules/cron/dialects.js';
import { readZone } from '../time/readZone.js';

export interface Arguments {
  text: string;
  timeZone: string | undefined;
  dialect: Dialect | undefined;
  after: string | undefined;
  count: number;
  json: boolean;
}

const MAX_COUNT = 100_000;
const USAGE = 'rxtick "<schedule>" [--tz ZONE] [--dialect NAME] [--after INSTANT] [--count N] [--json]';

export const HELP = `Usage: ${USAGE}

Tells in words when a schedule occurs, lists its next occurrences, and warns of what may surprise you.
The schedule is English, a period, cron text, AWS text or a schedule's JSON.

  --tz ZONE        The zone, unless the schedule names one. Default: this machine's, or UTC for AWS text.
  --dialect NAME   The system that cron text was written for: quartz, spring, kubernetes or jenkins.
  --after INSTANT  List the occurrences after this instant. Default: now.
  --count N        How many occurrences to list. Default: 5.
  --json           Print { description, occurrences, warnings }.

Examples:
  rxtick "every weekday at 9am" --tz Europe/Berlin
  rxtick "0 0 9 ? * 2-6" --dialect quartz`;

const OPTIONS = {
  tz: { type: 'string' },
  dialect: { type: 'string' },
  after: { type: 'string' },
  count: { type: 'string' },
  json: { type: 'boolean' },
  help: { type: 'boolean', short: 'h' },
} as const;

/** Checks the command line. It gives `undefined` if the user asks for help. */
export function readArguments(args: string[]): Arguments | undefined {
  // Strict mode would refuse `--tz -05:00`, and its errors take several lines.
  const { values, positionals, tokens } = parseArgs({ args, options: OPTIONS, strict: false, tokens: true });
  for (const token of tokens) if (token.kind === 'option') checkOption(token.name, args[token.index]!, token.value);
  const { tz, dialect, after, count = '5', json, help } = values as Partial<Record<keyof typeof OPTIONS, string>>;
  if (help) return undefined;

  const [text, extra] = positionals;
  if (text === undefined) throw new ScheduleError(`the schedule is missing; the usage is ${USAGE}`);
  if (extra !== undefined) refuse('argument', extra, 'is one too many; put the whole schedule in double quotes');
  if (!/^\d+$/.test(count) || Number(count) > MAX_COUNT) {
    refuse('--count', count, `must be a whole number, ${MAX_COUNT} at most`);
  }
  return {
    text,
    timeZone: tz === undefined ? tz : readZone(tz).name,
    dialect: dialect?.toLowerCase() as Dialect | undefined,
    after,
    count: Number(count),
    json: Boolean(json),
  };
}

function checkOption(name: string, typed: string, value: string | undefined): void {
  if (!Object.hasOwn(OPTIONS, name)) refuse('option', typed, `is unknown; the usage is ${USAGE}`);
  const takesValue = OPTIONS[name as keyof typeof OPTIONS].type === 'string';
  if (takesValue && (value === undefined || value.startsWith('--'))) refuse('option', typed, 'needs a value');
  if (!takesValue && value !== undefined) refuse('option', typed, 'takes no value');
}
