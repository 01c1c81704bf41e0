export { fixedDelay, type FixedDelayOptions } from './fixedDelay.js';
export { poll } from './poll.js';
export type { PollOptions } from './PollOptions.js';
export type { PollState } from './PollState.js';
