// Whole commands on all the real forms, beside the last release and Typst. docs/internals/performance.md has the method
// and the flags, and quotes the tables that this prints.
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, parse } from 'node:path';
import { parseArgs } from 'node:util';
import { checkScene, installPeers } from './batch/scene.js';
import { sceneOf, writeRows } from './batch/workload.js';
import { limitTo, measure } from './forms/commands.js';
import { archiveOf, fieldsOf, folderOf, rowsOf, sparseValuesOf } from './forms/workloads.js';
import { baselineRoot, ROOT } from './support/builds.js';
import { corpusFile, corpusForms } from './support/corpus.js';
import { median, number } from './support/figures.js';
import { pageTexts, squeeze } from './support/pdf-text.js';

const string = (value) => ({ type: 'string', default: value });
const { values: flags } = parseArgs({
  options: {
    rows: string('cold,first,once,archive,typst,pdf,html'),
    forms: string(''),
    baseline: { type: 'string' },
    records: string('1000'),
    instances: string('20'),
    turns: string('1'),
    parallel: string('2'),
    prepare: { type: 'boolean' },
  },
});
const [RECORDS, INSTANCES, TURNS] = [flags.records, flags.instances, flags.turns].map(Number);
const FORMS = corpusForms().filter((form) => new RegExp(flags.forms).test(form));
const TYPST_FORMS = ['da2062.xfdl', 'da638.xfdl', 'acord125.xfdl'].filter((form) => FORMS.includes(form));
if (FORMS.length === 0) {
  console.log('left out: there are no real forms');
  process.exit();
}

const BUILDS = [ROOT, baselineRoot(flags.baseline)];
const inTurn = limitTo(Number(flags.parallel));
const scratch = mkdtempSync(join(tmpdir(), 'formpress-bench-'));
const mainOf = (root) => join(root, 'dist/cli/main.js');
const mean = (figures) => Math.exp(figures.reduce((sum, each) => sum + Math.log(each), 0) / figures.length);
const BATCH = ['--jobs', '1', '--quiet', '--now', '2025-03-01T09:30:00Z'];

/** Runs a command that must write `count` files into the folder that `wordsFor` is given. Reads the file `last`. */
function run(root, { wordsFor, count, extension = '.pdf', last }) {
  return inTurn(async () => {
    const folder = mkdtempSync(join(scratch, 'out-'));
    const usage = await measure([mainOf(root), ...wordsFor(folder)]);
    const files = readdirSync(folder).filter((name) => name.endsWith(extension) && name !== 'report.html');
    if (files.length !== count) throw new Error(`${root} wrote ${files.length} of ${count} files: ${usage.stderr}`);
    const bytes = files.reduce((sum, name) => sum + statSync(join(folder, name)).size, 0) / count;
    const path = last && join(folder, last);
    const text =
      path && (extension === '.pdf' ? (await pageTexts(path)).join('') : squeeze(readFileSync(path, 'utf8')));
    rmSync(folder, { recursive: true });
    return { ...usage, bytes, text };
  });
}

/** This build and the baseline, next to each other in time. Gives the turn with the median ratio. */
async function compare(name, command) {
  const turn = async () => {
    const [ours, theirs] = await Promise.all(BUILDS.map((root) => run(root, command)));
    const lost = command.values
      ?.map(squeeze)
      .filter((value) => theirs.text.includes(value) && !ours.text.includes(value));
    if (lost?.length > 0) throw new Error(`only the baseline printed ${lost}`);
    return { name, count: command.count, ours, theirs, ratio: theirs.cpu / ours.cpu };
  };
  const turns = await Promise.all(Array.from({ length: TURNS }, turn));
  const middle = median(turns.map(({ ratio }) => ratio));
  const result = turns.find(({ ratio }) => ratio === middle);
  const used = ({ cpu, megabytes, bytes }) =>
    `${cpu.toFixed(2)} s, ${number(megabytes)} MB, ${number(bytes / 1000)} kB`;
  console.log(`  ${name}: ${middle.toFixed(2)} times (${used(result.ours)}; baseline ${used(result.theirs)})`);
  return result;
}

/** One form's failure does not cost the figures of the others. It is named, and the exit code says so. */
async function each(tasks, measureOne) {
  const failed = (name) => (error) => {
    console.log(`  ${name} FAILED: ${error.message}`);
    process.exitCode = 1;
  };
  return (await Promise.all(tasks.map(([name, task]) => measureOne(name, task).catch(failed(name))))).filter(Boolean);
}

async function records(count, format) {
  const commands = [];
  for (const form of FORMS) {
    const fields = await fieldsOf(form);
    if (fields.length === 0) continue;
    const words = ['batch', corpusFile(form), '--data', await rowsOf(form, count), '--name', '{{row}}', ...BATCH];
    const wordsFor = (folder) => [...words, '--format', format, '-o', folder];
    const checks = { extension: `.${format}`, last: `${count}.${format}`, values: sparseValuesOf(fields, count) };
    commands.push([parse(form).name, { wordsFor, count, ...checks }]);
  }
  return commands;
}

const convert = (input) => [
  ['the folder', { wordsFor: (folder) => ['batch', input, ...BATCH, '-o', folder], count: readdirSync(input).length }],
];

const renders = () =>
  FORMS.map((form) => [
    parse(form).name,
    { wordsFor: (folder) => ['render', corpusFile(form), '-o', join(folder, 'out.pdf')], count: 1 },
  ]);

/** Each row's title, and a function that prepares its commands. */
const ROWS = {
  pdf: [`${number(RECORDS)} records, to PDF`, () => records(RECORDS, 'pdf')],
  html: [`${number(RECORDS)} records, to HTML`, () => records(RECORDS, 'html')],
  archive: [`An archive, ${INSTANCES} of each form`, async () => convert(await archiveOf(FORMS, INSTANCES))],
  once: ['Each form once', async () => convert(await folderOf(FORMS))],
  first: ['The first 10 records', () => records(10, 'pdf')],
  cold: ['A cold `render`', renders],
};

async function besideTypst(name, { folder, scene }) {
  const rows = writeRows(join(folder, 'rows.csv'), scene.fields, RECORDS);
  const batch = (out, ...words) => [
    mainOf(ROOT),
    'batch',
    corpusFile(scene.form),
    '--name',
    '{{row}}',
    ...BATCH,
    '-o',
    out,
    ...words,
  ];
  const [out, long, peer, bare] = ['formpress', 'long', 'typst', 'bare'].map((each) => join(folder, each));
  mkdirSync(peer);
  // JavaScript reaches its full speed only after some hundred records.
  const more = writeRows(join(folder, 'more.csv'), scene.fields, 4 * RECORDS);
  const [ours, { warm }, typst] = await Promise.all([
    inTurn(() => measure(batch(out, '--data', rows))),
    inTurn(() => measure(batch(long, '--data', more), { BENCH_MANIFEST: join(long, 'manifest.jsonl') })),
    inTurn(() => measure([join(ROOT, 'bench/batch/run-peer.js'), 'typst', peer, `${RECORDS}`])),
  ]);
  await inTurn(() => measure(batch(bare, '--data', writeRows(rows, scene.fields, 1), '--no-attachments')));
  const sizes = [
    await checkScene(scene, 'formpress', join(out, `${RECORDS}.pdf`), RECORDS),
    await checkScene(scene, 'formpress', join(bare, '1.pdf'), 1),
    await checkScene(scene, 'Typst', join(peer, `${RECORDS}.pdf`), RECORDS),
  ];
  rmSync(folder, { recursive: true });
  const rate = ({ records, cpu }) => records / cpu;
  const ratios = [typst.cpu / ours.cpu, rate(warm) / rate(JSON.parse(typst.printed))];
  const cells = [
    ...[ours, typst].map(({ cpu }) => number(RECORDS / cpu)),
    ...ratios.map((ratio) => `${ratio.toFixed(1)} times`),
    ...sizes.map((bytes) => number(Math.round(bytes / 1000))),
  ];
  console.log(`  ${name}: ${cells.join(', ')}`);
  return [name, ...cells];
}

async function scenes() {
  installPeers();
  const tasks = [];
  for (const form of TYPST_FORMS) {
    const folder = mkdtempSync(join(scratch, 'scene-'));
    const scene = await sceneOf(folder, corpusFile(form));
    writeFileSync(join(folder, 'scene.json'), JSON.stringify(scene));
    tasks.push([parse(form).name, { folder, scene }]);
  }
  return tasks;
}

function summary(title, results) {
  const [worst] = results.toSorted((a, b) => a.ratio - b.ratio);
  const both = (figureOf) => ['ours', 'theirs'].map((build) => number(figureOf(build))).join(' / ');
  return [
    title,
    results.length > 1 || worst.name !== 'the folder' ? `${results.length}` : `${FORMS.length}`,
    `${mean(results.map(({ ratio }) => ratio)).toFixed(2)} times`,
    results.length > 1 ? `${worst.ratio.toFixed(2)}, ${worst.name}` : '',
    both((build) => mean(results.map((result) => result.count / result[build].cpu))),
    both((build) => Math.max(...results.map((result) => result[build].megabytes))),
    both((build) => mean(results.map((result) => result[build].bytes / 1000))),
  ];
}

function printMarkdown(head, rows) {
  if (rows.length === 0) return;
  const widths = head.map((_, at) => Math.max(3, ...[head, ...rows].map((row) => row[at].length)));
  const line = (row) => `| ${row.map((cell, at) => cell.padEnd(widths[at])).join(' | ')} |`;
  console.log(['', ...[head, widths.map((width) => '-'.repeat(width)), ...rows].map(line)].join('\n'));
}

const chosen = flags.rows.split(',');
const [summaries, typstRows] = [{}, []];
try {
  if (chosen.some((row) => !(row in ROWS) && row !== 'typst'))
    throw new Error(`--rows: choose from ${Object.keys(ROWS).join(', ')} and typst`);
  for (const row of chosen) {
    const tasks = await (row === 'typst' ? scenes() : ROWS[row][1]());
    if (flags.prepare) continue;
    console.log(row);
    const start = performance.now();
    const results = await each(tasks, row === 'typst' ? besideTypst : compare);
    if (row === 'typst') typstRows.push(...results);
    else if (results.length > 0) summaries[row] = summary(ROWS[row][0], results);
    console.log(`  took ${((performance.now() - start) / 1000).toFixed(0)} s: ${summaries[row]?.join(' | ') ?? ''}`);
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
printMarkdown(
  ['Work, one job', 'Forms', 'Against the baseline', 'Worst form', 'Files a CPU second', 'Peak MB', 'kB a file'],
  Object.keys(ROWS).flatMap((row) => (row in summaries ? [summaries[row]] : [])),
);
printMarkdown(
  ['Form', 'Records a CPU second', 'Typst', 'Against Typst', 'Once warm', 'kB', 'Without attachments', 'Typst, kB'],
  typstRows,
);
