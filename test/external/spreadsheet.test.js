// LibreOffice judges the workbook that `extract` writes.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { filled } from '../support/batch.js';
import { folderWith, ufdl } from '../support/forms.js';
import { AWKWARD_TEXTS, workbookOf } from '../support/workbooks.js';

function converted(path, filter) {
  const folder = folderWith();
  const words = [
    `-env:UserInstallation=${pathToFileURL(folder)}`,
    '--headless',
    '--convert-to',
    filter,
    '--outdir',
    folder,
    path,
  ];
  execFileSync('soffice', words, { stdio: 'pipe' });
  return readFileSync(join(folder, `values.${filter.split(':')[0]}`));
}

const formsOf = (texts) => texts.map((value) => [{ name: 'P.NAME', role: 'entered', value }]);

test('every value stays the text that it was', async () => {
  // Only text is quoted, so a cell that became a number would show.
  const csv = converted(await workbookOf(formsOf(AWKWARD_TEXTS)), 'csv:Text - txt - csv (StarCalc):44,34,76,1,,0,true');
  const rows = parse(csv, { cast: (text, { quoting }) => (quoting ? text : { number: text }) });
  expect(rows).toEqual([['(file)', 'P.NAME'], ...AWKWARD_TEXTS.map((text) => ['a.xfdl', text])]);
});

test('batch reads the workbook after it was saved again', async () => {
  const texts = ['007', "'=1+1", '=1+1', '1.10', '3/4'];
  const saved = converted(await workbookOf(formsOf(texts)), 'xlsx');
  const { records } = await filled(saved, { form: ufdl('NAME = new field { }') });
  expect(records).toEqual(texts.map((NAME) => ({ NAME })));
});
