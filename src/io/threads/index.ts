/** Threads for work that has to be stoppable. They know nothing of what their tasks are. */
export { checkThreadOptions, needsThisThread } from './options.js';
export { ThreadPool } from './pool.js';
export { serve, setupOfThread } from './serve.js';
