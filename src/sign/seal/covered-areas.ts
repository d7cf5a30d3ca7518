/** Finds out whether something that is drawn over a part of a page would hide anything there. */
import { askThread } from '../../platform/threads.js';
import { type Dictionary, Name, type ParsedPdf } from '../../read/pdf/index.js';
import { MARGIN } from './marks.js';
import { dictionaryOf, UpdateWriter } from './update-writer.js';

export interface Area {
  readonly page: Dictionary;
  /** Left, bottom, right and top, in the page's own coordinates. */
  readonly box: readonly [number, number, number, number];
}

/** In points. It bounds the memory for a picture, and is far more than a signature takes. */
const LONGEST_SIDE = 1000;

/**
 * For each area, whether it holds more than blank paper and straight lines. Undefined if the areas cannot be drawn in
 * the time that is left. The file is untrusted, so they are drawn in a thread that can be stopped.
 */
export async function coversMarks(
  pdf: ParsedPdf,
  areas: readonly Area[],
  left: { milliseconds: number },
): Promise<boolean[] | undefined> {
  const isTooLarge = ({ box }: Area) => !(Math.max(box[2] - box[0], box[3] - box[1]) <= LONGEST_SIDE);
  if (left.milliseconds <= 0 || areas.some(isTooLarge)) return undefined;
  const start = performance.now();
  const file = withAreasAsPages(pdf, areas);
  try {
    const found = await askThread<boolean[]>(new URL('./marks-thread.js', import.meta.url), file, left.milliseconds);
    return found.length === areas.length ? found : undefined;
  } catch {
    return undefined;
  } finally {
    left.milliseconds -= performance.now() - start;
  }
}

/** The file with a page for each area and its margin. Each keeps its old parent, from which it inherits resources. */
function withAreasAsPages(pdf: ParsedPdf, areas: readonly Area[]): Buffer {
  const writer = new UpdateWriter(pdf);
  const Kids = areas.map(({ page, box: [left, bottom, right, top] }) => {
    const box = [left - MARGIN, bottom - MARGIN, right + MARGIN, top + MARGIN];
    return writer.add(dictionaryOf({ MediaBox: box, CropBox: box, Rotate: 0, UserUnit: 1 }, page));
  });
  const Pages = writer.add(dictionaryOf({ Type: new Name('Pages'), Kids, Count: Kids.length }));
  writer.rewrite(pdf.trailer.get('Root'), dictionaryOf({ Pages }, pdf.catalog));
  return writer.end();
}
