import { checkOptions } from '../base/checks.js';
import { refuse } from '../base/ScheduleError.js';
import { JOB_OPTIONS, type JobOptions } from '../jobs/JobOptions.js';
import type { Work } from '../runs/Run.js';
import type { Schedule, ScheduleJson } from '../schedules/Schedule.js';
import type { DurationInput } from '../time/readDuration.js';
import { declare } from './declarations.js';

/**
 * The options of `@Job`. They are those of `JobGroup`'s `set`, and the job's name.
 *
 * @example
 * const options: JobDecoratorOptions = { name: 'report', timeout: '1h' };
 */
export interface JobDecoratorOptions extends JobOptions {
  /** The default is `Class.method`. A store keeps the job's state under this name, so give one if you use a store. */
  name?: string | undefined;
}

/**
 * Makes a method of a provider or a controller the work of a job. `when` is a `Schedule`, or whatever `parseSchedule`
 * reads. The method is given the tick and the work's context. The application must import `JobsModule.forRoot()`.
 *
 * @example
 * `@Job('every weekday at 2am', { timeout: '1h' }) async send(tick: Tick, { signal }: WorkContext) {}`
 */
export function Job(
  when: Schedule | DurationInput | ScheduleJson,
  options: JobDecoratorOptions = {},
): <T extends Work<unknown>>(prototype: object, method: string, descriptor: TypedPropertyDescriptor<T>) => void {
  checkOptions('@Job', options, ['name', ...JOB_OPTIONS]);
  const { name, ...jobOptions } = options;

  return (prototype, method, descriptor) => {
    if (typeof prototype !== 'object' || typeof method !== 'string' || typeof descriptor?.value !== 'function')
      refuse('@Job on', method, 'must be on a method that is not static, with experimentalDecorators turned on');
    declare(prototype, { method, name, when, options: jobOptions });
  };
}
