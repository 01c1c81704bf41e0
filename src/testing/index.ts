export { VirtualClock } from './VirtualClock.js';
export { WallClockTestScheduler } from './WallClockTestScheduler.js';
export type { TestClockOptions } from './WallTime.js';
