// proxflow/worker: the same pipelines, solved in a Web Worker or a Node worker thread.
export type { WorkerLike } from '../thread.js';
export { inWorker, type InWorkerOptions, type WorkerExecutor } from './in-worker.js';
export { serve } from './serve.js';
