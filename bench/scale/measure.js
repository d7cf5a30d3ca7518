// measure.js TASK SMALL LARGE: warms up on the small form, then prints what the large one costs.

import { setLimits } from '../../dist/base/limits.js';
import { check, render } from '../../dist/index.js';

const [task, small, large] = process.argv.slice(2);
setLimits({ includeCount: 1_000_000, sheets: 1_000_000 });

async function run(path) {
  const { messages } = await (task === 'check' ? check(path) : render(path, { format: task }));
  const fatal = messages.find(({ severity }) => severity === 'fatal');
  if (fatal) throw new Error(fatal.message);
}

await run(small);
const [cpuBefore, memoryBefore] = [process.cpuUsage(), process.resourceUsage().maxRSS];
await run(large);
const { user, system } = process.cpuUsage(cpuBefore);
const memory = Math.max(1, (process.resourceUsage().maxRSS - memoryBefore) / 1024);
console.log(JSON.stringify({ cpu: (user + system) / 1000, memory }));
