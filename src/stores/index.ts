export { checkpoint } from './checkpoint.js';
export { claimTick } from './claimTick.js';
export { lease, type LeaseOptions } from './lease/lease.js';
export { memoryStore } from './memoryStore.js';
export type { RecordStore, StoredRecord } from './RecordStore.js';
export { resumeTick, type ResumeTickOptions } from './resumeTick.js';
export type { StoreOptions } from './StoreOptions.js';
export type { TickStore } from './TickStore.js';
