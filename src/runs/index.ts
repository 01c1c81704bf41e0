export { backoff } from './backoff.js';
export { okValues } from './okValues.js';
export type { Run, Work, WorkContext } from './Run.js';
export type { RunOptions } from './RunOptions.js';
export { timeoutConcat } from './timeoutConcat.js';
export { timeoutExhaust } from './timeoutExhaust.js';
export { timeoutMerge } from './timeoutMerge.js';
export { timeoutSwitch } from './timeoutSwitch.js';
export * from './polling/index.js';
