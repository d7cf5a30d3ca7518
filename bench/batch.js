// Batches, beside pdfkit, pdfme and Chromium: `node bench/batch.js [--short|--long] [--keep] [speed] [memory] [jobs]`.
// Everyone is timed once warm. For formpress that is after the first fifth of its records.
import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs, promisify } from 'node:util';
import { checkScene, installPeers } from './batch/scene.js';
import { FORM, sceneOf, writeRows } from './batch/workload.js';
import { median, number, printTable, times } from './support/figures.js';

const { values: flags, positionals } = parseArgs({
  options: { short: { type: 'boolean' }, long: { type: 'boolean' }, keep: { type: 'boolean' } },
  allowPositionals: true,
});
const parts = positionals.length > 0 ? positionals : flags.short ? ['speed'] : ['speed', 'memory'];
const [RECORDS, PEER_SECONDS, ROUNDS, TURNS] = flags.short
  ? [6000, 3, 1, 1]
  : flags.long
    ? [20_000, 10, 5, 15]
    : [8000, 3, 3, 15];
const PEERS = [
  { id: 'pdfkit', name: 'pdfkit', output: 'tagged PDF/A' },
  { id: 'pdfme', name: 'pdfme, over a base PDF', output: 'plain PDF' },
  { id: 'chromium', name: 'Chromium', output: 'tagged PDF' },
];

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const node = async (args, env) =>
  JSON.parse((await promisify(execFile)(process.execPath, args, { env: { ...process.env, ...env } })).stdout);
const rate = ({ records, seconds }) => records / seconds;

const folder = mkdtempSync(join(tmpdir(), 'formpress-bench-'));
const scene = await sceneOf(folder);

/** Runs `copies` of the command at once. Nothing else is done until all have ended. */
async function commands(copies, records, jobs, merge) {
  const rows = writeRows(join(folder, 'rows.csv'), scene.fields, records);
  const command = ['--import', new URL('batch/usage.js', import.meta.url).href, here('../dist/cli/main.js'), 'batch'];
  const args = [
    FORM,
    '--data',
    rows,
    '--name',
    '{{row}}',
    '--jobs',
    `${jobs}`,
    '--quiet',
    ...(merge ? ['--merge'] : []),
  ];
  const outs = Array.from({ length: copies }, (_, copy) => join(folder, `formpress-${copy}${merge ? '.pdf' : ''}`));
  const start = performance.now();
  const usages = await Promise.all(
    outs.map((out) =>
      node([...command, ...args, '-o', out], merge ? {} : { BENCH_MANIFEST: join(out, 'manifest.jsonl') }),
    ),
  );
  const seconds = (performance.now() - start) / 1000;
  const runs = [];
  for (const [copy, out] of outs.entries()) {
    const bytes = merge
      ? readFileSync(out).length
      : await checkScene(scene, 'formpress', join(out, `${records}.pdf`), records);
    rmSync(out, { recursive: true });
    runs.push({ ...usages[copy], records, seconds, bytes });
  }
  return runs;
}

const formpress = async (records, jobs, merge = false) => (await commands(1, records, jobs, merge))[0];

async function warm(jobs) {
  const whole = await formpress(RECORDS, jobs);
  return { ...whole, ...whole.warm, whole };
}

async function peer({ id, name }) {
  const own = join(folder, id);
  mkdirSync(own, { recursive: true });
  const result = await node([here('batch/run-peer.js'), id, own, `${PEER_SECONDS}s`]);
  return { ...result, bytes: await checkScene(scene, name, join(own, `${result.records}.pdf`), result.records) };
}

async function speed() {
  installPeers();
  writeFileSync(join(folder, 'scene.json'), JSON.stringify(scene));
  const hasChromium = existsSync(process.env.CHROMIUM ?? '/usr/bin/chromium');
  const peers = PEERS.filter(({ id }) => id !== 'chromium' || hasChromium);
  if (!hasChromium) console.log('Chromium is left out: it is not at /usr/bin/chromium, or where CHROMIUM says');
  // A shared machine's speed drifts, so all take turns, and each ratio is worked out within a round.
  const rounds = [];
  while (rounds.length < ROUNDS) {
    const isFull = flags.long || rounds.length === 0;
    const round = { ...(isFull && { two: await warm(2) }), one: await warm(1) };
    for (const each of isFull ? peers : []) round[each.id] = await peer(each);
    rounds.push(round);
    const rates = Object.entries(round).map(([id, run]) => `${id} ${number(run.records / run.seconds)}`);
    console.log(`round ${rounds.length}, records a second: ${rates.join(', ')}`);
  }
  const perCore = ({ records, cpu }) => records / cpu;
  const cells = (runIn) =>
    [rate, perCore, ({ bytes }) => bytes / 1000].map((of) => number(median(rounds.map(runIn).filter(Boolean).map(of))));
  console.log('the median of the rounds that each took part in');
  printTable([
    ['', 'output', 'a second', 'a CPU second', 'kB', 'formpress, per core'],
    ['formpress, 1 job', 'tagged PDF/A', ...cells(({ one }) => one)],
    ['formpress, 2 jobs', 'tagged PDF/A', ...cells(({ two }) => two)],
    ['the whole command, 1 job', 'tagged PDF/A', ...cells(({ one }) => one.whole)],
    ['the whole command, 2 jobs', 'tagged PDF/A', ...cells(({ two }) => two?.whole)],
    ...peers.map(({ id, name, output }) => [
      name,
      output,
      ...cells((round) => round[id]),
      times(rounds.filter((round) => round[id]).map((round) => perCore(round.one) / perCore(round[id]))),
    ]),
  ]);
}

/** This ratio swings with the machine, so it takes many turns. Two commands at once show what a second core is worth. */
async function jobs() {
  const runners = Object.entries({
    one: () => warm(1),
    two: () => warm(2),
    apart: () => commands(2, RECORDS / 2, 1),
  });
  const turns = [];
  while (turns.length < TURNS) {
    const runs = {};
    for (const at of runners.keys()) {
      const [id, run] = runners[(at + turns.length) % runners.length];
      runs[id] = await run();
    }
    const [one, two, apart] = [rate(runs.one), rate(runs.two), rate(runs.apart[0].warm) + rate(runs.apart[1].warm)];
    turns.push({ warm: two / one, whole: rate(runs.two.whole) / rate(runs.one.whole), apart: apart / one });
    console.log(
      `turn ${turns.length}, records a second: one ${number(one)}, two ${number(two)}, apart ${number(apart)}`,
    );
  }
  const gains = (id) => turns.map((turn) => turn[id]);
  console.log(`two jobs against one: ${times(gains('warm'))}`);
  console.log(`the same for the whole command: ${times(gains('whole'))}`);
  console.log(`two commands at once against one: ${times(gains('apart'))}`);
}

async function memory() {
  const counts = flags.long ? [2000, 20_000] : [2000];
  const batches = [];
  for (const count of counts) batches.push(await formpress(count, 2));
  const merged = await formpress(Math.ceil(10_000 / scene.pages.length), 1, true);
  const row = (name, run) => [name, `${number(run.megabytes)} MB`, `${number(run.seconds)} s`];
  printTable([
    ['', 'peak memory', 'time'],
    ...batches.map((run) => row(`${number(run.records)} records, 2 jobs`, run)),
    row(`10,000 pages merged (${number(merged.bytes / 1e6)} MB)`, merged),
  ]);
}

try {
  const count = (kind) => scene.pages.reduce((sum, page) => sum + page[kind].length, 0);
  const drawn = `${scene.pages.length} pages, ${count('texts')} lines of text, ${count('boxes')} rules and boxes`;
  console.log(`${scene.form}: ${drawn}; ${scene.fields.length} values differ in each record`);
  if (parts.includes('speed')) await speed();
  if (parts.includes('jobs')) await jobs();
  if (parts.includes('memory')) await memory();
} finally {
  if (flags.keep) console.log(`the peers' files are in ${folder}`);
  else rmSync(folder, { recursive: true });
}
