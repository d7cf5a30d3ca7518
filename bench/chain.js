// A chain of dependent computes: how long it takes to settle, and to take a change at its start.

import { Report } from '../dist/base/messages.js';
import { compile } from '../dist/evaluate/index.js';
import { fill } from '../dist/fill/index.js';
import { optionText } from '../dist/form/options.js';
import { findItem } from '../dist/form/references.js';
import { nodeHost } from '../dist/platform/host.js';
import { read } from '../dist/read/index.js';

const LENGTHS = [25_000, 100_000];

function timed(work) {
  const [start, cpuBefore] = [performance.now(), process.cpuUsage()];
  const result = work();
  const { user, system } = process.cpuUsage(cpuBefore);
  return { result, ms: performance.now() - start, cpu: (user + system) / 1000 };
}

function expectEnd(form, length, wanted) {
  const end = optionText(findItem(form, 'P', `n${length}`), 'value');
  if (end !== String(wanted)) throw new Error(`the chain ends in ${end}, not ${wanted}`);
}

// Written backwards, every compute has to wait for the next: the hard case for the stack.
for (const order of ['forwards', 'backwards']) {
  for (const length of LENGTHS) {
    const links = Array.from({ length }, (_, at) => `n${at + 1} = new label { value = n${at}.value + "1"; }`);
    if (order === 'backwards') links.reverse();
    const text = `version = "4.0.1"; P = new page { n0 = new field { value = "0"; }\n${links.join('\n')} }`;
    const report = new Report();
    const reading = timed(() => read(Buffer.from(text), [], nodeHost, report));
    const settling = timed(() => compile(reading.result, report));
    const compiled = settling.result;
    const refilling = timed(() => compiled.settle(fill(compiled.form, [['n0', 7]], report), report));
    expectEnd(compiled.form, length, length);
    expectEnd(refilling.result, length, length + 7);

    const each = `${((1000 * settling.ms) / length).toFixed(1)} µs a compute`;
    console.log(
      `${String(length).padStart(6)} ${order.padEnd(9)}  read ${reading.ms.toFixed(0)} ms, settled in ${settling.ms.toFixed(0)} ms` +
        ` (${settling.cpu.toFixed(0)} ms of CPU, ${each}), refilled in ${refilling.ms.toFixed(0)} ms`,
    );
  }
}
