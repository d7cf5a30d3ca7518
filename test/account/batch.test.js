import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { render } from '../../src/index.js';
import { manifestIn } from '../support/batch.js';
import { folderWith, ufdl } from '../support/forms.js';
import { collectCheaply } from '../support/sweep.js';

const FORM = ufdl('N = new field {} SHARE = new label { value = "10" / N.value; }');
const data = [{ N: '2' }, { N: '0' }];
const JUDGED = [
  { status: 'ok', verdict: 'complete', reasons: [] },
  { status: 'ok', verdict: 'review', reasons: ['a computed value may be wrong'] },
];

test('each record has its verdict, and keeps it when the batch is resumed', async () => {
  const output = folderWith();
  expect(await collectCheaply(FORM, { data, output })).toMatchObject(JUDGED);
  expect(manifestIn(output)).toMatchObject(JUDGED);
  expect(await collectCheaply(FORM, { data, output, resume: true })).toMatchObject(
    JUDGED.map((each) => ({ ...each, kept: true })),
  );
  expect(manifestIn(output)).toMatchObject(JUDGED);
});

test('a line without a verdict is kept, but not called complete', async () => {
  const output = folderWith();
  await collectCheaply(FORM, { data, output });
  const lines = manifestIn(output).map(({ verdict, reasons, ...line }) => `${JSON.stringify(line)}\n`);
  writeFileSync(join(output, 'manifest.jsonl'), lines.join(''));
  const [first] = await collectCheaply(FORM, { data, output, resume: true });
  expect(first).toMatchObject({ kept: true, verdict: 'review', reasons: ['an earlier release printed it unchecked'] });
});

test('a record that failed has no verdict', async () => {
  const [result] = await collectCheaply(Buffer.from('version = ;'), {});
  expect(result.status).toBe('failed');
  expect(result).not.toHaveProperty('verdict');
});

describe('a record has the verdict and the messages that it has alone', () => {
  const PNG = 'iVBORw0KGgoAAAANSUhEUgAAAAE';
  const judged = ({ verdict, messages }) => [
    verdict,
    messages.map(({ severity, message }) => `${severity} ${message}`),
  ];

  test.each([
    ['a picture in an option of an item', 'P.name.my_photo', PNG],
    ['a picture in an option of the page', 'P.global.my_photo', PNG],
    ['a picture in an option of the form', 'global.global.my_photo', PNG],
    ['a position in an unknown option', 'P.name.my_place', 'absolute,20,20'],
    ['a colour that is none', 'P.name.bgcolor', 'plaid'],
    ['a character that no font has', 'P.name.value', '\u{13000}'],
    ['a picture that is damaged', 'P.logo.mimedata', 'AAAA'],
    ['an item that is hidden', 'P.kept.visible', 'off'],
  ])('%s', async (_, column, value) => {
    const form = ufdl(
      `my_photo = ""; name = new field { label = "Name"; value = ""; my_photo = ""; my_place = ""; }
      kept = new field { value = "Ada"; printvisible = visible; } l = new label { image = logo.mimedata == "" ? "" : "logo"; }
      logo = new data { mimedata = ""; }`,
      'my_photo = "";',
    );
    const data = ['', value, value, ''].map((each) => ({ [column]: each, kept: 'Ada' }));
    const alone = [];
    for (const record of data) alone.push(judged(await render(form, { data: record })));
    expect(alone.map(([verdict]) => verdict)).toEqual(['complete', 'review', 'review', 'complete']);
    expect((await collectCheaply(form, { data, jobs: 1 })).map(judged)).toEqual(alone);
  });
});
