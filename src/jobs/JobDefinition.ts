import type { RetryConfig } from 'rxjs';
import { Cache } from '../base/Cache.js';
import { checkFunction, checkOptions, readChoice } from '../base/checks.js';
import { refuse, ScheduleError, show } from '../base/ScheduleError.js';
import type { Overlap } from '../runs/permits.js';
import type { Work } from '../runs/Run.js';
import { readRunSettings } from '../runs/RunOptions.js';
import { pick, readSeed } from '../schedules/combinators/random.js';
import { DIALECT_NAMES } from '../schedules/cron/dialects.js';
import type { Schedule } from '../schedules/Schedule.js';
import { readAfterCrash } from '../stores/lease/lease.js';
import { readDelay, readPeriod } from '../time/parseDuration.js';
import type { DurationInput } from '../time/readDuration.js';
import { JOB_OPTIONS, type JobOptions } from './JobOptions.js';
import { readJobSchedule, type When } from './readJobSchedule.js';

/** The arguments of `set`, checked, with the group's defaults filled in. */
export interface JobDefinition {
  schedule: Schedule;
  work: Work<unknown>;
  timeout: number | undefined;
  retry: RetryConfig | undefined;
  afterCrash: 'rerun' | 'skip';
  overlap: Overlap;
  /** The most missed ticks that are run. */
  maxCatchUp: number;
  grace: number | undefined;
  /** This job's share of `jitter`. A tick is due this long after its occurrence. */
  delay: number;
  immediate: boolean;
  staleAfter: number | undefined;
}

/** `catchUp: 'all'` has a limit, or a clock that is corrected from 1970 would run a job millions of times. */
export const MAX_CATCH_UP = 10_000;

/** Each error names the job. */
export function readDefinition(
  name: string,
  when: When,
  work: Work<unknown>,
  own: JobOptions,
  defaults: JobOptions,
): JobDefinition {
  if (typeof name !== 'string' || !name) refuse('job name', name, 'must be text that is not empty');
  try {
    checkFunction('work', work);
    checkOptions('set', own, JOB_OPTIONS);
    if ('scheduler' in own && own.scheduler) refuse('set option', 'scheduler', 'belongs to the group');
    return define(name, readJobSchedule(name, when, own, defaults), work, own, defaults);
  } catch (error) {
    throw error instanceof ScheduleError ? jobError(name, error.message) : error;
  }
}

/** Refuses a group's bad default at once, and not in the name of its first job. */
export function checkDefaults(defaults: JobOptions): void {
  define('', readJobSchedule('', '1h', {}, { timeZone: defaults.timeZone }), () => {}, {}, defaults);
  readChoice('dialect', defaults.dialect, DIALECT_NAMES);
}

function define(
  name: string,
  schedule: Schedule,
  work: Work<unknown>,
  own: JobOptions,
  defaults: JobOptions,
): JobDefinition {
  const {
    timeout = defaults.timeout,
    retry = defaults.retry,
    afterCrash = defaults.afterCrash,
    catchUp = defaults.catchUp,
    overlap = defaults.overlap ?? (catchUp === 'all' ? 'concat' : 'exhaust'),
    grace = defaults.grace,
    jitter = defaults.jitter,
    immediate = defaults.immediate ?? false,
    staleAfter = defaults.staleAfter,
  } = own;
  return {
    schedule,
    work,
    timeout: readOnce(readPeriod, 'timeout', timeout),
    retry: retry === undefined ? retry : readRunSettings('set', { retry }).retry,
    afterCrash: readAfterCrash({ afterCrash }),
    overlap: readChoice<Overlap>('overlap', overlap, ['exhaust', 'switch', 'concat']),
    maxCatchUp: readChoice('catchUp', catchUp, ['latest', 'all']) === 'all' ? MAX_CATCH_UP : 1,
    grace: readOnce(readDelay, 'grace', grace),
    delay: jitter === undefined ? 0 : pick(0, readSeed('name', name), readOnce(readDelay, 'jitter', jitter)!),
    immediate: typeof immediate === 'boolean' ? immediate : refuse('immediate', immediate, 'must be true or false'),
    staleAfter: readOnce(readPeriod, 'staleAfter', staleAfter),
  };
}

const durations = /* @__PURE__ */ new Cache<string, number>(100);

/** Most jobs have the same few durations, and reading their text would be a fifth of the work of `set`. */
function readOnce(read: typeof readDelay, option: string, input: DurationInput | undefined): number | undefined {
  if (typeof input !== 'string') return input === undefined ? input : read(option, input);
  const key = `${option} ${input}`;
  return durations.get(key) ?? durations.keep(key, read(option, input));
}

export function jobError(name: string, problem: string): ScheduleError {
  return new ScheduleError(`job ${show(name)}: ${problem}`);
}

/** Whether one policy can serve both. */
export function haveSamePolicy(a: JobDefinition, b: JobDefinition): boolean {
  return a.overlap === b.overlap && a.afterCrash === b.afterCrash;
}
