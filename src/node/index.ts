export { fileStore } from './fileStore.js';
export { inProcess, type InProcessOptions, type ProcessError, type ProcessOutput } from './inProcess.js';
export { inWorker, type InWorkerOptions } from './inWorker.js';
export type { AnyTickWork, KillableWork } from './killable.js';
export { shutdownSignal } from './shutdownSignal.js';
export { toReadable } from './toReadable.js';
