export { enqueue, type EnqueueOptions } from './enqueue.js';
export { tickProcessor, type TickProcessorOptions } from './tickProcessor.js';
