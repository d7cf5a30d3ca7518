/** What runs in each thread of a batch. */

import { serve, setupOfThread } from '../io/threads/index.js';
import { nodeHost } from '../platform/host.js';
import { type PackedTask, taskUnpacker } from './packed-tasks.js';
import type { BatchPlan } from './plan.js';
import { Printer } from './printer.js';

const printer = new Printer(setupOfThread<BatchPlan>(), nodeHost);
const unpack = taskUnpacker();
await serve(
  (startClock) => printer.warmUp(startClock),
  (task: PackedTask) => printer.print(unpack(task)),
);
