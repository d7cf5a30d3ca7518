/**
 * Writes an XLSX workbook in which every cell is text, piece by piece. The same cells give the same bytes. It uses
 * nothing of Node's. Load it with `import()`, so that only its users pay for the ZIP library.
 */
import { Zip, ZipDeflate } from 'fflate';
import { XLSX_LIMITS } from './xlsx-limits.js';

export interface TextSheet {
  /** It is adjusted where it breaks Excel's rules for sheet names. */
  readonly name: string;
  /** How many rows at the top are bold, and stay in view. */
  readonly headingRows: number;
  /** They must stay within `XLSX_LIMITS`. */
  readonly rows: AsyncIterable<readonly string[]> | Iterable<readonly string[]>;
}

const PACKED_AT_ONCE = 65_536;
/** fflate writes no ZIP64, so neither a part nor the whole may be larger. */
const MOST_BYTES = 2 ** 32 - 1;

/** Throws a `RangeError` for data that a spreadsheet program would truncate. */
export async function* workbookBytes(sheets: readonly TextSheet[]): AsyncGenerator<Uint8Array> {
  const ready: Uint8Array[] = [];
  let packed = 0;
  const zip = new Zip((error, bytes) => {
    if (error) throw error;
    packed += bytes.length;
    ready.push(bytes);
  });
  const encoder = new TextEncoder();
  for (const [path, pieces] of partsOf(sheets)) {
    // A ZIP file holds local time, so this is the same in every zone.
    const part = Object.assign(new ZipDeflate(path), { mtime: new Date(2000, 0, 1, 12) });
    zip.add(part);
    let [held, size] = ['<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n', 0];
    const pack = (isLast: boolean): Uint8Array[] => {
      const bytes = encoder.encode(held);
      [held, size] = ['', size + bytes.length];
      part.push(bytes, isLast);
      check(Math.max(size, packed), MOST_BYTES, 'bytes');
      return ready.splice(0);
    };
    for await (const piece of pieces) {
      held += piece;
      if (held.length > PACKED_AT_ONCE) yield* pack(false);
    }
    yield* pack(true);
  }
  zip.end();
  yield* ready;
}

function check(count: number, most: number, what: string): void {
  if (count > most) throw new RangeError(`a workbook cannot hold more than ${most} ${what}`);
}

const SCHEMAS = 'http://schemas.openxmlformats.org';
const MAIN = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`;
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`;

/** The cell styles are the default, text, and bold text. Format 49 is text, which also keeps what is typed later. */
const STYLES = [
  `<styleSheet ${MAIN}><fonts count="2">`,
  ...['', '<b/>'].map((weight) => `<font>${weight}<sz val="11"/><name val="Calibri"/></font>`),
  '</fonts><fills count="2">',
  ...['none', 'gray125'].map((pattern) => `<fill><patternFill patternType="${pattern}"/></fill>`),
  '</fills><borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>',
  '<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>',
  '<cellXfs count="3"><xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>',
  ...[0, 1].map(
    (font) =>
      `<xf numFmtId="49" fontId="${font}" fillId="0" borderId="0" xfId="0" applyNumberFormat="1" applyFont="1"/>`,
  ),
  '</cellXfs><cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>',
];

function partsOf(sheets: readonly TextSheet[]): [path: string, xml: AsyncIterable<string> | string[]][] {
  const pathOf = (at: number) => `worksheets/sheet${at + 1}.xml`;
  const typed = (path: string, type: string) =>
    `<Override PartName="/xl/${path}" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.${type}+xml"/>`;
  const relations = (targets: string[][]) => [
    `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">`,
    ...targets.map(
      ([type, path], at) => `<Relationship Id="rId${at + 1}" Type="${RELATIONS}/${type}" Target="${path}"/>`,
    ),
    '</Relationships>',
  ];
  const types = [
    `<Types xmlns="${SCHEMAS}/package/2006/content-types">`,
    '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>',
    '<Default Extension="xml" ContentType="application/xml"/>',
    typed('workbook.xml', 'sheet.main'),
    typed('styles.xml', 'styles'),
    ...sheets.map((_, at) => typed(pathOf(at), 'worksheet')),
    '</Types>',
  ];
  const workbook = [
    `<workbook ${MAIN} xmlns:r="${RELATIONS}"><bookViews><workbookView/></bookViews><sheets>`,
    ...sheetNames(sheets).map((name, at) => `<sheet name="${escaped(name)}" sheetId="${at + 1}" r:id="rId${at + 1}"/>`),
    '</sheets></workbook>',
  ];
  const ofWorkbook = [...sheets.map((_, at) => ['worksheet', pathOf(at)]), ['styles', 'styles.xml']];
  return [
    ['[Content_Types].xml', types],
    ['_rels/.rels', relations([['officeDocument', 'xl/workbook.xml']])],
    ['xl/workbook.xml', workbook],
    ['xl/_rels/workbook.xml.rels', relations(ofWorkbook)],
    ['xl/styles.xml', STYLES],
    ...sheets.map((sheet, at): [string, AsyncIterable<string>] => [`xl/${pathOf(at)}`, sheetXml(sheet)]),
  ];
}

async function* sheetXml({ rows, headingRows }: TextSheet): AsyncGenerator<string> {
  const pane = `<pane ySplit="${headingRows}" topLeftCell="A${headingRows + 1}" activePane="bottomLeft" state="frozen"/>`;
  yield `<worksheet ${MAIN}><sheetViews><sheetView workbookViewId="0">${headingRows > 0 ? pane : ''}</sheetView></sheetViews>`;
  yield `<cols><col min="1" max="${XLSX_LIMITS.columns}" width="20" style="1" customWidth="1"/></cols><sheetData>`;
  let line = 0;
  for await (const cells of rows) {
    check(++line, XLSX_LIMITS.rows, 'rows in a sheet');
    check(cells.length, XLSX_LIMITS.columns, 'columns in a sheet');
    const style = line > headingRows ? 1 : 2;
    let xml = `<row r="${line}">`;
    for (const [at, text] of cells.entries()) {
      if (text === '') continue;
      check(text.length, XLSX_LIMITS.cellLength, 'characters in a cell');
      xml += `<c r="${columnName(at)}${line}" s="${style}" t="inlineStr"><is><t xml:space="preserve">${escaped(text)}</t></is></c>`;
    }
    yield `${xml}</row>`;
  }
  yield '</sheetData></worksheet>';
}

const columnName = (at: number): string =>
  (at < 26 ? '' : columnName(Math.floor(at / 26) - 1)) + String.fromCharCode(65 + (at % 26));

/** What XML cannot hold or would change is written as `_x000D_`, and so is an underscore that could start such a code. */
function escaped(text: string): string {
  const code = (character: string) => character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0');
  return text
    .replace(
      /[\0-\x08\x0b-\x1f\ufffe\uffff\p{Cs}]|_(?=[xX][\da-fA-F]{1,4}[_\p{C}])/gu,
      (character) => `_x${code(character)}_`,
    )
    .replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

const LONGEST_NAME = 31;

function sheetNames(sheets: readonly TextSheet[]): string[] {
  // Excel reserves this name.
  const taken = new Set(['HISTORY']);
  return sheets.map(({ name }) => {
    const words = name.replace(/[[\]:*?/\\\s\p{Cc}\ufffe\uffff]+/gu, ' ').replace(/^[ ']+/, '');
    for (let number = 1; ; number++) {
      const suffix = number > 1 ? ` (${number})` : '';
      const start = words.slice(0, LONGEST_NAME - suffix.length).replace(/\p{Cs}/gu, '');
      const whole = (start.replace(/^[ ']+|[ ']+$/g, '') || 'Sheet') + suffix;
      if (taken.has(whole.toUpperCase())) continue;
      taken.add(whole.toUpperCase());
      return whole;
    }
  });
}
