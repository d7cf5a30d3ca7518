import { join } from 'node:path';
import { XlsxFile } from '../../src/extract/xlsx.js';
import { folderWith } from './forms.js';

/** What a spreadsheet would take for something else, and what XML or XLSX has to escape. */
export const AWKWARD_TEXTS = [
  ...`02138|1-2|3/4|12:30|MAR1|1 Jan|TRUE|true|(123)|50%|$5.10|1.10|1.|1,5|1,234|5E3|0.50|4111111111111111|+4722334455
|-5 kg|=1+1|'=1+1|="007"|1 1/2|2024-01-05| 7|007 |a"b|'quoted|1 PM|١٢٣|25:61|#N/A|<a>&amp;]]>|😀`.split(/\n?\|/),
  `0${'1'.repeat(300)}`,
  'two\nlines',
  'a\tb',
  'a\u2028b',
  'a\x01b',
  '_x000D_',
  '_x0041_x0042_',
  '_x005F_',
  '_x0041\x01',
  '_x41_',
];

/** Writes the fields of these forms as `extract` does, and gives the path. */
export async function workbookOf(forms) {
  const file = new XlsxFile(join(folderWith(), 'values.xlsx'), [], false);
  for (const fields of forms) file.add({ file: 'a.xfdl', title: 'Values', kind: 'k' }, fields);
  const [path] = await file.finish();
  file.discard();
  return path;
}
