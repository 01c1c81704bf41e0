export * from './base/index.js';
export * from './time/index.js';
export * from './schedules/index.js';
export * from './clock/index.js';
export * from './sources/index.js';
export * from './operators/index.js';
export * from './runs/index.js';
export * from './stores/index.js';
