import { quote } from '../base/messages.js';
import type { Region, SheetResult } from '../compare/index.js';
import { flagGroup, UsageError } from './command.js';

/** How many changes the terminal lists for one comparison. The report and `--json` have them all. */
export const MOST_CHANGES = 12;

export const COMPARE_FLAGS = flagGroup({
  title: 'Comparison',
  flags: {
    output: { short: 'o', value: 'DIR', help: 'Write an HTML report and the difference images to this folder' },
    tolerance: { value: 'N', range: { min: 0, max: 1e9 }, help: 'How many pixels of a sheet may differ; 0 by default' },
    threshold: {
      value: 'N',
      range: { min: 0, max: 1, fractions: true },
      help: 'How far apart two colours may be and count as one; 0.01 by default',
    },
    ignore: {
      value: 'WHAT',
      multiple: true,
      help: 'Let ITEM, PAGE.ITEM or the image pixels [SHEET:]X,Y,WIDTH,HEIGHT differ',
    },
    dpi: { value: 'N', range: { min: 10, max: 600 }, help: 'The resolution to compare at; 120 by default' },
  },
  options: ({ output, tolerance, threshold, ignore, dpi }) => ({
    output,
    tolerance,
    threshold,
    dpi,
    ignore: ignore.map(itemOrRegion),
  }),
});

function itemOrRegion(text: string): string | Region {
  if (/^[^\d,-][^,]*$/.test(text)) return text;
  const match = /^(?:([1-9]\d*):)?(\d+),(\d+),(\d+),(\d+)$/.exec(text.replaceAll(' ', ''));
  if (!match) {
    const hint = 'write ITEM, PAGE.ITEM, X,Y,WIDTH,HEIGHT or SHEET:X,Y,WIDTH,HEIGHT, and repeat the flag for more';
    throw new UsageError(`--ignore cannot be ${quote(text)}`, hint);
  }
  const [x = 0, y = 0, width = 0, height = 0] = match.slice(2).map(Number);
  return { x, y, width, height, ...(match[1] && { sheet: Number(match[1]) }) };
}

/** Drops the image data, which has no place in `--json`. */
export function withoutImages<Result extends { sheets: SheetResult[] }>(result: Result): Result {
  return { ...result, sheets: result.sheets.map(({ images: _, ...sheet }) => sheet) };
}
