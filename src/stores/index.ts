export { checkpoint } from './checkpoint.js';
export { claimTick } from './claimTick.js';
export { memoryStore } from './memoryStore.js';
export { resumeTick } from './resumeTick.js';
export type { TickStore } from './TickStore.js';
