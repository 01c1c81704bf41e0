export { formatDuration } from './formatDuration.js';
export type { ZoneOptions } from './LocalTime.js';
export { parseDuration } from './parseDuration.js';
export type { DurationInput } from './readDuration.js';
export type { InstantInput } from './readInstant.js';
