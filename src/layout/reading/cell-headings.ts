/** Finds a caption for a control whose own cell has none, from its column heading, its row heading, or both. */
import type { Box } from '../../document.js';
import { bottomOf, middleOf, rightOf } from '../boxes.js';
import { isNear } from './bands.js';
import { isSwitch } from './controls.js';
import { isLevel, isSideBySide } from './nearby-captions.js';
import { SLACK } from './rules.js';
import type { CaptionText, Control, Surroundings } from './surroundings.js';

/** The most cells that are searched along a column or a row. */
const MOST_CELLS = 80;
/** A heading of this many characters or fewer, such as `A` or `Y / N`, needs another to make sense. */
const TERSE = 5;
/** A cell with more phrases than this is prose, not a heading. */
const MOST_PHRASES = 4;
/** In pixels. A taller control takes the first phrase of the cell to its left, not the phrase level with it. */
const TALL = 48;

const sameSides = (a: Box, b: Box): boolean => isNear(a.x, b.x) && isNear(rightOf(a), rightOf(b));
export const isTerse = (heading: readonly CaptionText[]): boolean =>
  heading.reduce((sum, { text }) => sum + text.length, 0) <= TERSE;

export class CellHeadings {
  readonly #around: Surroundings;
  /** Caches of `#walk`: for a cell, where the search upwards ends, and where the search to the left ends. */
  readonly #tops = new Map<Box, Box | undefined>();
  readonly #starts = new Map<Box, Box | undefined>();

  constructor(around: Surroundings) {
    this.#around = around;
  }

  /** The control's headings, in reading order. `isAvailable` says whether a phrase may caption other cells. */
  of(control: Control, isAvailable: (captionText: CaptionText) => boolean): CaptionText[] {
    const { cell, group, box } = control;
    if (!cell) return [];
    const top = this.#walk(cell, this.#tops, (from) => this.#above(from), sameSides);
    const above = this.#around.within(top);
    const hasInput = above.controls.length > 0;
    // Without vertical rules, one cell holds the headings of all columns.
    const isRow = above.captionTexts.some((each) => isSideBySide(each.box, above.captionTexts[0]?.box ?? each.box));
    if (isRow && !hasInput && this.#around.within(cell).controls.some((other) => isSideBySide(other.box, box)))
      return above.captionTexts.filter((each) => middleOf(each.box) > box.x && middleOf(each.box) < rightOf(box));
    const isHeading =
      above.captionTexts.length <= (hasInput ? 1 : MOST_PHRASES) && above.captionTexts.every(isAvailable);
    // A rule may be missing from the heading, whose words still stand over this column alone.
    const isOver = ({ box: ink }: CaptionText): boolean =>
      ink.x >= cell.x - SLACK && rightOf(ink) <= rightOf(cell) + SLACK;
    const headsColumn =
      top && (sameSides(top, cell) || (!hasInput && isNear(top.x, cell.x) && above.captionTexts.every(isOver)));
    const adjacent = isHeading && headsColumn ? above.captionTexts : [];
    const isCutOff = this.#around.isRecognised && !isSwitch(group) && top && !sameSides(top, cell);
    const column = adjacent.length === 0 && isCutOff ? this.#pastWideRows(cell).filter(isAvailable) : adjacent;

    const row = this.#rowHeading(control, cell, isSwitch(group) || isTerse(column));
    if (row && isAvailable(row)) return hasInput && column === adjacent ? [row] : [row, ...column];
    // In `☐ FLOOD | $ ____`, the check's caption also says what the amount is for.
    if (row && !hasInput && !isSwitch(group) && column.length > 0 && isNear(rightOf(row.cell ?? cell), cell.x))
      return [row, ...column];
    if (top && column.length > 0) return isTerse(column) ? [...this.#spanning(top), ...column] : column;
    // Otherwise use the cell directly above, even if its width differs.
    return top && isHeading && !hasInput && isNear(bottomOf(top), cell.y) ? above.captionTexts : [];
  }

  /** The control's row heading. A cell with its own control gives one only if `needsThem`. */
  #rowHeading({ box }: Control, cell: Box, needsThem: boolean): CaptionText | undefined {
    const around = this.#around;
    const leftOf = (from: Box) => around.ruled.cellAt(from.x - SLACK, box.y + Math.min(box.height / 2, 12));
    const next = leftOf(cell);
    const isInRow = (a: Box, b: Box): boolean => a.y < bottomOf(b) - SLACK && b.y < bottomOf(a) - SLACK;
    const start =
      next && around.within(next).captionTexts.length === 0 ? this.#walk(next, this.#starts, leftOf, isInRow) : next;
    const { captionTexts, controls } = around.within(start);
    if (!start || (controls.length > 0 && !needsThem)) return undefined;
    const level = captionTexts.find((each) => isLevel(each.box, box));
    const isOnlyControl = around.within(cell).controls.length === 1 && start.height < 2 * cell.height;
    return isOnlyControl && (!level || box.height > TALL) ? captionTexts[0] : level;
  }

  /** The phrase in the cell directly above, if that cell has the same width and holds nothing else. */
  over(cell: Box): CaptionText[] {
    const above = this.#above(cell);
    const { captionTexts, controls } = this.#around.within(above);
    return above && sameSides(above, cell) && controls.length === 0 && captionTexts.length === 1 ? captionTexts : [];
  }

  /** The heading of a column that is interrupted by rows with other columns, such as a line for remarks. */
  #pastWideRows(cell: Box): CaptionText[] {
    let above = this.#above(cell);
    // A much taller cell is the space around the table.
    for (let count = 0; above && above.height < 3 * cell.height && count < MOST_CELLS; count++) {
      const { captionTexts, controls } = this.#around.within(above);
      if (sameSides(above, cell) && captionTexts.length > 0)
        return controls.length === 0 && captionTexts.length <= MOST_PHRASES ? captionTexts : [];
      above = this.#around.ruled.cellAt(middleOf(cell), above.y - SLACK);
    }
    return [];
  }

  #above(cell: Box): Box | undefined {
    return this.#around.ruled.cellAt(middleOf(cell), cell.y - SLACK);
  }

  /** The short, centred heading that spans a cell and its neighbours. */
  #spanning(cell: Box): CaptionText[] {
    const upper = this.#above(cell);
    const { captionTexts, controls } = this.#around.within(upper);
    if (!upper || upper.width < cell.width + SLACK || controls.length > 0 || captionTexts.length > 2) return [];
    const isCentred = ({ box }: CaptionText): boolean => Math.abs(middleOf(box) - middleOf(upper)) < upper.width / 8;
    return captionTexts.filter((captionText) => isCentred(captionText) && captionText.text.length <= 30);
  }

  /** Steps from cell to cell until one has text or is out of line. Results are cached, so no cell is visited twice. */
  #walk(
    first: Box,
    known: Map<Box, Box | undefined>,
    step: (from: Box) => Box | undefined,
    linesUp: (a: Box, b: Box) => boolean,
  ): Box | undefined {
    const passed: Box[] = [];
    let cell: Box | undefined = first;
    while (cell && passed.length < MOST_CELLS) {
      if (known.has(cell)) {
        cell = known.get(cell);
        break;
      }
      passed.push(cell);
      const from: Box = cell;
      cell = step(from);
      if (cell && (!linesUp(cell, from) || this.#around.within(cell).captionTexts.length > 0)) break;
    }
    for (const each of passed) known.set(each, cell);
    return cell;
  }
}
