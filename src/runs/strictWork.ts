import { isObservable } from 'rxjs';
import { ScheduleError } from '../base/ScheduleError.js';
import type { Work } from './Run.js';
import { isPromiseLike } from './runOnce.js';

/** Fails work that would end `ok` without having run: nobody subscribes to a promise's value, or steps a generator. */
export function strictWork<T, I>(work: Work<T, I>): Work<T, I> {
  return (tick, context) => {
    const result = work(tick, context);
    if (isObservable(result)) return result;
    return isPromiseLike(result) ? result.then(checkHasRun) : checkHasRun(result);
  };
}

function checkHasRun<T>(value: T): T {
  if (isObservable(value))
    throw new ScheduleError("The work's promise gave an Observable, which never ran; return it without async");
  if (/Generator]$/.test(Object.prototype.toString.call(value)))
    throw new ScheduleError('The work gave a generator, which never ran; use an async function');
  return value;
}
