export { deadline, type DeadlineOptions } from './deadline.js';
export { deadlineSignal, type DeadlineSignalOptions } from './deadlineSignal.js';
export { heartbeat } from './heartbeat.js';
export { jitter, type JitterOptions } from './jitter.js';
export { pauseWhen, type PauseWhenOptions } from './pauseWhen.js';
export { skipMissed, type SkipMissedOptions } from './skipMissed.js';
export { sleep, type SleepOptions } from './sleep.js';
export { takeUntilAborted } from './takeUntilAborted.js';
export { type OverflowOptions, toAsyncIterable } from './toAsyncIterable.js';
