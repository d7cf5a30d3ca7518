import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect } from 'vitest';
import { extract, fill, inspect, render } from '../../src/index.js';
import { collect } from './batch.js';
import { corpusFile, folderWith } from './forms.js';

/** A package of functions keeps the work in this thread, which is quick. */
export const HERE = { packages: [{ name: 'test_here', functions: {} }] };

export async function extracted(input, options = HERE) {
  const results = [];
  for await (const result of extract(input, options)) results.push(result);
  return results;
}

export async function instanceOf(form, set, name = form.name ?? basename(form)) {
  return { name, bytes: Buffer.from((await fill(form, { set })).bytes) };
}

/** A back end whose one file has all that is drawn: each item with its box, its tick and its lines. */
const DRAWN = {
  async write({ sheets }) {
    const lines = sheets.flatMap(({ groups }) =>
      groups.map(({ ref, box, checked, drawings }) =>
        JSON.stringify([ref, box, checked, drawings.map((each) => each.text ?? each.kind)]),
      ),
    );
    return [{ bytes: Buffer.from(lines.join('\n')) }];
  },
};
const linesOf = ({ files, messages }) => (files ? String(Buffer.from(files[0].bytes)).split('\n') : messages);

/** Extracts the instances into each kind of file, fills the blank form from that, and compares the prints. */
export async function expectRoundTrip(blank, instances) {
  const expected = [];
  for (const instance of instances) expected.push(linesOf(await render(instance, { format: DRAWN })));
  const written = {};
  for (const extension of ['csv', 'xlsx', 'jsonl']) {
    const output = join(folderWith(), `values.${extension}`);
    const results = await extracted(instances, { ...HERE, output, captions: true });
    expect(results.flatMap(({ messages }) => messages.filter(({ code }) => code === 'not-restorable'))).toEqual([]);
    const again = await collect(blank, { data: output, format: DRAWN, now: undefined });
    expect(again.map(linesOf), extension).toEqual(expected);
    written[extension] = readFileSync(output, 'utf8');
  }
  return written;
}

const TEXTS = ['=1+1', '007', 'Zoë "Z", Ltd', '-', '12', "'tis", '#N/A', '1,234', '03/04/2025'];
const TYPED = { date: '2024-03-05', integer: '7', float: '1234.5', dollar: '1234.5', currency: '1234.5' };

function sampleFor({ type, format, choices, columns }, number) {
  if (columns)
    return [1, 2, 3].map((row) =>
      Object.fromEntries(columns.map((each, at) => [each.name, sampleFor(each, number + row + at)])),
    );
  if (type === 'check') return number % 3 === 0 ? 'on' : 'off';
  if (choices?.length && type !== 'combobox')
    return choices[number % choices.length].value || choices[number % choices.length].tag;
  return TYPED[format] ?? TEXTS[number % TEXTS.length];
}

/** A value for every input. */
export async function samplesFor(blank) {
  const { fillable } = await inspect(blank);
  return fillable.map((each, number) => [each.ref, sampleFor(each, number)]);
}

/** One instance has every input filled, and the other every fifth, backwards. */
export async function expectCorpusRoundTrip(name) {
  const blank = corpusFile(name);
  const { fillable } = await inspect(blank);
  const all = fillable.map((each, number) => [each.ref, sampleFor(each, number)]);
  const some = fillable.map((each, number) => [each.ref, sampleFor(each, number + 1)]).filter((_, at) => at % 5 === 0);
  await expectRoundTrip(blank, [await instanceOf(blank, all), await instanceOf(blank, some.reverse())]);
}
