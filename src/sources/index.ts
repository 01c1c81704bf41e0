export { clockJumps } from './clockJumps.js';
export { intervalTick } from './intervalTick.js';
export { manualTick, type ManualTick } from './manualTick.js';
export type { Tick } from './Tick.js';
export type { WallClockTickOptions } from './Ticking.js';
export { wallClockTick } from './wallClockTick.js';
