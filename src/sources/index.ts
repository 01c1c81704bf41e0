export { clockJumps } from './clockJumps.js';
export { intervalTick, type IntervalTickOptions } from './intervalTick.js';
export { manualTick, type ManualTick } from './manualTick.js';
export { switchSchedule } from './switchSchedule.js';
export type { Tick } from './Tick.js';
export { wallClockTick, type WallClockTickOptions } from './wallClockTick.js';
