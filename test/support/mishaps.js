// Preloaded into the command's threads: a record with the value HANG never ends, and one with DIE ends its thread.
import { isMainThread } from 'node:worker_threads';

if (!isMainThread) {
  // The threads run from the command's joined files, whose exports have generated names.
  const joined = await import('../../dist/command/pipeline.js');
  const Pipeline = Object.values(joined).find((each) => each?.name === 'Pipeline');
  const { print } = Pipeline.prototype;
  Pipeline.prototype.print = function (report, record, ...rest) {
    const values = record.map(([, value]) => value);
    if (values.includes('DIE')) process.exit(1);
    if (values.includes('HANG')) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
    return print.call(this, report, record, ...rest);
  };
}
