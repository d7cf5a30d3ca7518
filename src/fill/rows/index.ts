/** Reads a batch's data as rows, from CSV, JSON, JSON Lines, an Excel workbook or a log of submissions. */

import { fatal, type Report } from '../../base/messages.js';
import type { Host } from '../../platform/host.js';
import { isUrlEncoded } from '../url-encoded.js';
import { DataFile, openText } from './data-file.js';
import { EXTRACTED, withoutExtras } from './extracted.js';
import { isUnheaded } from './grid.js';
import { type DataTable, type IsKnown, isBlank, type RowOptions, shownText } from './row.js';

export { BYTE_ORDER_MARK, csvLine, EXTRACTED, spreadsheetCell, valueOfCell } from './extracted.js';
export { isUnheaded } from './grid.js';
export * from './row.js';

/** Allows leading comments and a code fence, so that such a file gets a JSON error instead of being read as CSV. */
const JSON_START = /^\s*(?:(?:\/\/|#|```).*\n\s*|\/\*(?:[^*]|\*(?!\/))*\*\/\s*)*(\{|\[\s*[[\]{])/;

/** Detects the format from the content, since exports often have the wrong extension. */
export async function openTable(
  input: string | { name: string; bytes: Uint8Array },
  options: RowOptions,
  isKnown: IsKnown,
  host: Host,
  report: Report,
): Promise<DataTable> {
  const file = new DataFile(input, host);
  const table = await tableOf(file, options, isKnown, report);
  if (!table) throw fatal('bad-data', `${file.name} is empty`);
  return withoutExtras(table);
}

const SAMPLED_VALUES = 50;

/** Each heading, or for JSON each key of any record, with the first few different values beneath it. */
export async function columnsOf(
  input: Parameters<typeof openTable>[0],
  isKnown: IsKnown,
  host: Host,
  report: Report,
): Promise<Map<string, Set<string>>> {
  const table = await openTable(input, {}, isKnown, host, report);
  const found = new Map(table.columns?.map((heading) => [heading, new Set<string>()]));
  for await (const { columns, cells } of table.rows()) {
    for (const [at, heading] of columns.entries()) {
      const values = found.get(heading) ?? new Set();
      if (values.size < SAMPLED_VALUES && !isBlank(cells[at])) values.add(shownText(cells[at]));
      found.set(heading, values);
    }
  }
  return new Map([...found].filter(([heading]) => !isUnheaded(heading) && heading !== EXTRACTED.file));
}

async function tableOf(file: DataFile, options: RowOptions, isKnown: IsKnown, report: Report) {
  const { name } = file;
  const unfit = (what: string) =>
    fatal('bad-data', `${name} is ${what}`, { hint: 'save it as CSV, TSV, XLSX, JSON or JSON Lines' });
  const magic = (await file.start()).toString('hex', 0, 4);
  if (magic === '504b0304') return (await import('./xlsx.js')).openXlsx(file, options, isKnown, report);
  if (magic === 'd0cf11e0') throw unfit('an XLS workbook, or one with a password');
  if (options.sheet !== undefined) throw fatal('usage', `--sheet is for XLSX workbooks, and ${name} is none`);

  const text = await openText(file, options.encoding, report);
  let start = '';
  for await (const piece of text()) {
    start += piece;
    if (start.length > 1024) break;
  }
  if (/^.*[\0-\x08]/.test(start.slice(0, 256)) || start.startsWith('%PDF-')) throw unfit('binary data');
  if (/^\s*<(\?xml|!doctype|html|table)/i.test(start)) throw unfit('XML or HTML');
  if (JSON_START.test(start) || /\.(jsonl?|ndjson)$/i.test(name)) {
    return start.trim() === '' ? undefined : (await import('./json.js')).openJson(name, text, start);
  }
  // A long first line may end within a name.
  const firstLine = start.trimStart().replace(/\n.*|&[^&=]*$/s, '');
  if (isUrlEncoded(firstLine) && !/\.[ct]sv$/i.test(name) && options.delimiter === undefined) {
    return (await import('./submissions.js')).openSubmissions(name, text, report);
  }
  return (await import('./csv.js')).openCsv(name, text, options.delimiter, isKnown, report);
}
