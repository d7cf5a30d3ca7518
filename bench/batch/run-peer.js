// `node run-peer.js PEER FOLDER AMOUNT`: times one peer in a process of its own, and prints JSON.
// The amount is a number of records, or of seconds as in `3s`.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PEERS } from './peers.js';
import { recordOf } from './workload.js';

const [name, folder, amount] = process.argv.slice(2);
const [duration, count] = amount.endsWith('s') ? [parseFloat(amount), Infinity] : [Infinity, Number(amount)];
const WARM_UP = count === Infinity ? 10 : Math.floor(count / 5);
const scene = JSON.parse(readFileSync(join(folder, '../scene.json'), 'utf8'));
const peer = await PEERS[name](scene, folder);

async function cpuSeconds() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6 + ((await peer.otherCpuSeconds?.()) ?? 0);
}

let record = 0;
async function printNext() {
  record++;
  writeFileSync(join(folder, `${record}.pdf`), await peer.print(recordOf(scene.fields, record)));
}

try {
  while (record < WARM_UP) await printNext();
  const [cpuBefore, start] = [await cpuSeconds(), performance.now()];
  while (record < count && performance.now() - start < duration * 1000) await printNext();
  const seconds = (performance.now() - start) / 1000;
  console.log(JSON.stringify({ records: record - WARM_UP, seconds, cpu: (await cpuSeconds()) - cpuBefore }));
} finally {
  await peer.close?.();
}
