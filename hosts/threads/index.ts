// proxflow/threads: one solve on several cores, in Node and on cross-origin-isolated pages.
export { threads, type ThreadPool, type ThreadsOptions } from './pool.js';
