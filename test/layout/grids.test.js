import { JSDOM } from 'jsdom';
import { describe, expect, test } from 'vitest';
import { open, render } from '../../src/index.js';
import { withTables } from '../../src/layout/table-blocks.js';
import { corpusFile, hasCorpus, ufdl } from '../support/forms.js';
import { drawnGrid, ORDER_SHEET } from '../support/grids.js';
import { layOut } from '../support/layout.js';

const tablesOf = ({ sheets }) => sheets.flatMap((sheet) => withTables(sheet.readingOrder).filter(({ table }) => table));
const tablesIn = async (items) => tablesOf(await layOut(ufdl(items)));
/** Each cell as its text, or `_` for a control, with its spans. A row's heading is in brackets. */
const sketchOf = ({ rows }) =>
  rows.map(({ cells }) =>
    cells
      .map(({ blocks, headsRow, rowSpan, columnSpan }) => {
        const text = blocks.map(({ role, value }) => (role === 'text' ? value : '_')).join(' ');
        return (headsRow ? `[${text}]` : text) + (rowSpan * columnSpan > 1 ? `:${rowSpan}x${columnSpan}` : '');
      })
      .join('|'),
  );

describe('a ruled grid', () => {
  test('is a table with levels of headings, spans and row headings, which name its controls', async () => {
    const result = await layOut(ufdl(drawnGrid(ORDER_SHEET)));
    const [part, ...others] = tablesOf(result);
    expect(others).toEqual([]);
    expect(sketchOf(part)).toEqual([
      'Kind:2x1|Item:2x1|Count:1x2',
      'Asked|Sent',
      '[Tools]:2x1|_|_|_',
      '_|_|_',
      '_|_|_|_',
      '_|_|_|_',
      '_|_|_|_',
      '_|_|_|_',
      '[Total]:1x2|_|_',
    ]);
    expect(part.table).toMatchObject({ name: 'Order', columns: ['Kind', 'Item', 'Count Asked', 'Count Sent'] });
    expect(['f4_3', 'f6_1', 'f9_2'].map((tag) => result.group(tag).name)).toEqual([
      'Count Sent, Tools (2)',
      'Item, 4',
      'Count Asked, Total',
    ]);
  });

  test.each([
    ['the borders of its items', ['Name|Age', '_|_', '_|_'], { rules: 'borders' }],
    ['rules between its columns only', ['Name|Age', '_|_', '_|_', '_|_'], { rules: 'uprights' }],
    ['nothing but text', ['Size|Net|Gross', 'S|1|2', 'M||4', 'L|5|6'], {}],
  ])('may be made of %s', async (_, rows, options) => {
    const [part] = await tablesIn(drawnGrid(rows, options));
    expect(sketchOf(part).map((row) => row.replace(/[[\]]/g, ''))).toEqual(rows);
  });

  test('ends where the next heading starts', async () => {
    const parts = await tablesIn(drawnGrid(['Name|Age', '_|_', '_|_', 'Pet|Kind', '_|_', '_|_']));
    expect(parts.map(({ table }) => table.columns.join())).toEqual(['Name,Age', 'Pet,Kind']);
  });

  test('is read from the right on a right-to-left page', async () => {
    const form = ufdl(`orientation = "rtl"; ${drawnGrid(['Name|Age', '_|_', '_|_'])}`);
    const result = await layOut(form);
    expect(result.group('f1_0').box.x).toBeGreaterThan(result.group('f1_1').box.x);
    expect(tablesOf(result)[0].table.columns).toEqual(['Name', 'Age']);
  });

  test('that goes on over sheets has whole rows on each, and no heading is drawn again', async () => {
    const rows = ['Kind|Name|Age', 'All|_|_', ...Array(59).fill('^|_|_'), 'Rest|_|_'];
    const result = await layOut(ufdl(drawnGrid(rows)));
    const parts = tablesOf(result);
    expect(parts.length).toBeGreaterThan(1);
    for (const part of parts) {
      const area = part.rows
        .flatMap(({ cells }) => cells)
        .reduce((sum, cell) => sum + cell.rowSpan * cell.columnSpan, 0);
      expect(area).toBe(3 * part.rows.length);
    }
    expect(result.groups.filter(({ value }) => value === 'Age')).toHaveLength(1);
  });

  test.each([
    ['captioned boxes', ['Part one|Part two', 'Name _|Rank _', 'Unit _|Date _', 'City _|Code _']],
    ['one row of boxes under their captions', ['Name|Rank', '_|_', 'Unit|Date', '_|_']],
    ['captions beside their boxes', ['Name|_|Rank|_', 'Unit|_|Date|_', 'City|_|Code|_']],
    ['boxes without a heading', ['_|_', '_|_', '_|_']],
    ['terms and their meanings', ['Authority|The law', 'Purpose|To help', 'Uses|Few', 'Disclosure|Free']],
    ['two lists under their titles', ['Income|<|Costs|<', 'Pay|_|Rent|_', 'Gifts|_|Food|_']],
  ])('is no table if it is %s', async (_, rows) => {
    expect(await tablesIn(drawnGrid(rows))).toEqual([]);
  });
});

describe('in HTML', () => {
  const form = ufdl(drawnGrid(ORDER_SHEET));
  const options = { format: 'html', now: new Date(0) };
  const textOf = ({ files }) => Buffer.from(files[0].bytes).toString();

  test('headings have their scopes and spans, and only rows that say nothing are blank', async () => {
    const { document } = new JSDOM(textOf(await render(form, { ...options, data: { f7_1: 'Saw' } }))).window;
    const headings = [...document.querySelectorAll('th')].map(
      (th) => `${th.textContent} ${th.scope} ${th.rowSpan}x${th.colSpan}`,
    );
    expect(headings.join(', ')).toBe(
      'Kind col 2x1, Item col 2x1, Count col 1x2, Asked col 1x1, Sent col 1x1, Tools row 2x1, Total row 1x2',
    );
    expect([...document.querySelectorAll('tbody tr')].map((row) => row.className).join()).toBe(',,blank,blank,,blank,');
  });

  test.each(['html', 'pdf'])('and as %s, a record after others has the bytes that it has alone', async (format) => {
    const opened = await open(form, { ...options, format });
    for (const data of [
      { f7_1: 'Saw' },
      { f7_1: 'Axe' },
      { f5_0: 'Nails', f9_3: '2' },
      { f5_0: 'Glue' },
      { f7_1: 'Saw' },
    ]) {
      const [later, alone] = [await opened.render({ data }), await render(form, { ...options, format, data })];
      expect(Buffer.from(later.files[0].bytes).equals(alone.files[0].bytes)).toBe(true);
    }
  });
});

// The sizes were counted on the printed forms.
test.skipIf(!hasCorpus).each([
  ['da2062.xfdl', ['2+16x12', '2+21x12']],
  ['dd1750.xml', ['2+11x6']],
  ['da4856.xfdl', []],
])('the tables of %s', async (name, sizes) => {
  const sizeOf = ({ table, rows }) => {
    const levels = rows.filter(({ isHeading }) => isHeading).length;
    return `${levels}+${rows.length - levels}x${table.columns.length}`;
  };
  expect(tablesOf(await layOut(corpusFile(name))).map(sizeOf)).toEqual(sizes);
});
