import { FormError } from '../base/messages.js';
import { checkQueue, RUN_FLAGS } from './batch-flags.js';
import { defineCommand, flagGroup } from './command.js';
import { MESSAGE_FLAGS } from './flags.js';
import { LIMIT_FLAGS } from './limit-flags.js';
import { count } from './progress.js';

const WORKER_FLAGS = flagGroup({
  title: 'Running',
  flags: {
    queue: { value: 'URL', required: true, help: 'The Redis server that batches send their records to' },
    jobs: RUN_FLAGS.flags.jobs,
    quiet: MESSAGE_FLAGS.flags.quiet,
  },
});

const SECONDS_BETWEEN_COMPLAINTS = 30;

export const command = defineCommand({
  description:
    'Forms, fonts and records come through the queue, and the files go back through it: a worker needs no files ' +
    'and no keys. It runs until it is stopped, and then finishes the records that it has taken.',
  args: [],
  groups: [WORKER_FLAGS, { ...LIMIT_FLAGS, title: WORKER_FLAGS.title }],
  examples: [['Print for every batch that uses this queue', 'worker --queue redis://queue.example.org:6379']],
  async run({ flags: { queue, jobs }, terminal }) {
    checkQueue(queue);
    const { expectShortLivedRecords, startWorker } = await import('../batch/index.js');
    expectShortLivedRecords();
    let [printed, lastComplaint] = [0, Number.NEGATIVE_INFINITY];
    const worker = await startWorker(queue, {
      jobs,
      onPrinted(records) {
        printed += records;
      },
      onError(error) {
        if (performance.now() - lastComplaint < SECONDS_BETWEEN_COMPLAINTS * 1000) return;
        lastComplaint = performance.now();
        if (error instanceof FormError) terminal.report(error.messages);
      },
    });
    // A second signal ends the process at once.
    const stopped = new Promise((resolve) => process.once('SIGINT', resolve).once('SIGTERM', resolve));
    terminal.status('waiting for records');
    await stopped;
    await worker.close();
    terminal.status(`stopped after ${count(printed)} records`);
    return 0;
  },
});
