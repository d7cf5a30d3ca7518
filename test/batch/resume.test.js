import * as fs from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { batch, nodeHost } from '../../src/index.js';
import { CLAIM, collect, filesIn, manifestIn, NOW } from '../support/batch.js';
import { folderWith, ufdl } from '../support/forms.js';
import { sweep } from '../support/sweep.js';

/** With a host of its own, a batch prints in this thread. */
const host = { ...nodeHost, readAsset: (name) => nodeHost.readAsset(name) };
const picture = await sharp({ create: { width: 20, height: 20, channels: 3, background: 'red' } })
  .png()
  .toBuffer();

const FORM = ufdl(`
  #include "title.inc"
  NAME = new field {}
  DUE = new field { format = ["date", "long"]; }
  AMOUNT = new field { format = ["float"]; }
  PAID = new check {}
  SHARE = new label { value = "10" / AMOUNT.value; }
  LOGO = new label { image = "RED"; size = ["5", "2"]; }
  RED = new data { mimetype = "image/png"; mimedata = "${picture.toString('base64')}"; }
} Q = new page { TERMS = new label { value = "Terms"; }
`).bytes;

const settings = { stamp: '' };
const STAMPING = { write: async () => [{ bytes: Buffer.from(settings.stamp) }] };

/** What may differ between two runs. The first of each is the plain case. Cells come in two spellings of one value. */
const CHOICES = {
  limits: [undefined, { imagePixels: 100 }, { sheets: 1 }],
  format: ['pdf', 'html', 'form', STAMPING, ...sweep(['png'], [])],
  stamp: ['draft', 'final'],
  dpi: [10, 12],
  paper: [undefined, 'a4'],
  pages: [undefined, ['P']],
  lang: [undefined, 'fr'],
  attachments: [undefined, false],
  now: [NOW, '2026-01-01'],
  set: [undefined, { PAID: 'on' }],
  strict: [false, true],
  dateOrder: [undefined, 'dmy', 'mdy'],
  decimal: [undefined, ',', '.'],
  ignoreColumns: [undefined, ['AMOUNT']],
  name: [undefined, '{{NAME}}'],
  place: ['here', 'there'],
  title: ['Claim', 'Refund'],
  due: ['2027-03-04', '46450', '3/4/2027', '2027-04-03'],
  amount: ['1234', '"1,234"', '0'],
  people: [['Ada', 'Bob'], ['Bob'], ['Bob', 'Ada'], ['Ada', 'Ada']],
  end: [',', '', ',perhaps'],
};
const PLAIN = Object.fromEntries(Object.entries(CHOICES).map(([name, [first]]) => [name, first]));
const CHANGES = Object.entries(CHOICES).flatMap(([name, values]) => values.map((value) => ({ [name]: value })));

/** Writes the inputs of a run, and gives its arguments. */
function prepare(folder, { stamp, place, title, due, amount, people, end, ...options }) {
  settings.stamp = stamp;
  const [form, data] = [join(folder, place, 'claim.ufdl'), join(folder, 'rows.csv')];
  fs.mkdirSync(join(folder, place), { recursive: true });
  fs.writeFileSync(form, FORM);
  fs.utimesSync(form, 1e9, 1e9);
  fs.writeFileSync(join(folder, place, 'title.inc'), `TITLE = new label { value = "${title}"; }`);
  const rows = people.map((name, at) => (at === 0 ? `${name},${due},${amount}${end}` : `${name},2027-01-01,5,`));
  fs.writeFileSync(data, `NAME,DUE,AMOUNT,PAID\n${rows.join('\n')}\n`);
  return [form, { ...options, data, host }];
}

/** All that a run gives, but for what it says of the files that were there before. */
async function outcomeOf(form, options) {
  const results = await collect(form, { ...options, onMessage: () => {} });
  const lines = manifestIn(options.output).filter(({ earlier }) => !earlier);
  const records = [...results, ...lines].map(({ kept, staleFiles, messages, ...record }) => ({
    ...record,
    messages: messages.filter(({ code }) => code !== 'output-replaced'),
  }));
  const bytes = pathsOf(lines).map((path) => fs.readFileSync(join(options.output, path), 'latin1'));
  return { results, same: { records, bytes } };
}

const pathsOf = (lines) =>
  lines.flatMap(({ output, moreFiles = [] }) => (output ? [output, ...moreFiles.map(({ path }) => path)] : []));

/** Runs each of `runs` into one folder, the last with `resume`, and compares that with the same run into an empty one. */
async function expectAsFresh(runs, { stopsEarly = false } = {}) {
  const folder = folderWith();
  const output = join(folder, 'resumed');
  for (const run of runs.slice(0, -1)) {
    const [form, options] = prepare(folder, run);
    for await (const _ of batch(form, { ...options, output })) if (stopsEarly) break;
  }
  const [form, options] = prepare(folder, runs.at(-1));
  const resumed = await outcomeOf(form, { ...options, output, resume: true });
  expect([...pathsOf(manifestIn(output)), 'manifest.jsonl'].sort()).toEqual(filesIn(output));
  // Under strict, a record is refused where it would replace another's file.
  const isRefused = ({ status, messages }) =>
    status === 'failed' && messages.some(({ code }) => code === 'output-replaced');
  if (!resumed.results.some(isRefused))
    expect(resumed.same).toEqual((await outcomeOf(form, { ...options, output: join(folder, 'fresh') })).same);
  return resumed.results;
}

test('a resumed run gives what a fresh one does, and the manifest lists each file once', async () => {
  const changes = (maxLength) =>
    fc.array(fc.constantFrom(...CHANGES), { maxLength }).map((all) => Object.assign({}, ...all));
  let kept = 0;
  const property = fc.asyncProperty(
    changes(4),
    changes(2),
    changes(2),
    fc.boolean(),
    async (base, a, b, stopsEarly) => {
      const results = await expectAsFresh(
        [
          { ...PLAIN, ...base, ...a },
          { ...PLAIN, ...base, ...b },
        ],
        { stopsEarly },
      );
      kept += results.filter((result) => result.kept).length;
    },
  );
  await fc.assert(property, { seed: 1, numRuns: sweep(200, 15) });
  expect(kept).toBeGreaterThan(0);
});

test.each(sweep(CHANGES, []))('so it does when only %j comes or goes', async (change) => {
  await expectAsFresh([PLAIN, { ...PLAIN, ...change }]);
  await expectAsFresh([{ ...PLAIN, ...change }, PLAIN]);
});

test.each([
  ['a limit is raised', { limits: { imagePixels: 100 } }, {}, [false, false], 'complete'],
  ['a date is spelled plainly', { due: '46450' }, {}, [false, true], 'complete'],
  ["a date is spelled as a day's number", {}, { due: '46450' }, [false, true], 'review'],
  [
    "a back end's settings change",
    { format: STAMPING },
    { format: STAMPING, stamp: 'final' },
    [false, false],
    'complete',
  ],
  [
    'the form that a message names has moved',
    { amount: '0' },
    { amount: '0', place: 'there' },
    [false, true],
    'review',
  ],
  ['nothing that counts has changed', { amount: '0' }, { amount: '0', timeout: 60, jobs: 2 }, [true, true], 'review'],
])('when %s', async (_, before, after, kept, verdict) => {
  const results = await expectAsFresh([before, after].map((change) => ({ ...PLAIN, ...change })));
  expect([results.map((result) => result.kept ?? false), results[0].verdict]).toEqual([kept, verdict]);
});

test.each([
  ['that formpress does not know of', { future: 1 }, { future: 2 }],
  ['that holds a function', ...Array(2).fill({ packages: [{ name: 'my_own', functions: { rate: () => '1' } }] })],
])('an option %s has the record printed again', async (_, before, after) => {
  const options = { data: [{ NAME: 'Ada' }], output: folderWith(), host, resume: true };
  await collect(CLAIM, { ...options, ...before });
  expect((await collect(CLAIM, { ...options, ...after }))[0]).not.toHaveProperty('kept');
});
