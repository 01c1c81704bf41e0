export type { JobEvent } from './JobEvent.js';
export { type DeleteJobOptions, JobGroup } from './JobGroup.js';
export type { JobGroupOptions, JobOptions } from './JobOptions.js';
export type { JobStatus, LastRun } from './JobStatus.js';
