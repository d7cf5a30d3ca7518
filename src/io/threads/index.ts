/** A pool of worker threads for any kind of task that may have to be stopped. */
export { checkThreadOptions, needsThisThread } from './options.js';
export { ThreadPool } from './pool.js';
export { serve, setupOfThread } from './serve.js';
