export { Job, type JobDecoratorOptions } from './Job.js';
export { JobsModule, type JobsModuleAsyncOptions } from './JobsModule.js';
