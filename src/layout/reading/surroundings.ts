/** A spatial index of a page's controls and candidate captions, by position and by ruled cell. */
import type { Box, Group } from '../../document.js';
import { BoxIndex } from '../box-index.js';
import { bottomOf, middleOf, rightOf } from '../boxes.js';
import type { RuledCells } from './cells.js';
import { holdsValue } from './controls.js';
import { mapDefined } from './lists.js';
import type { Phrase } from './phrases.js';

/** A phrase that could be a caption. */
export interface CaptionText {
  readonly phrase: Phrase;
  readonly box: Box;
  readonly text: string;
  readonly cell: Box | undefined;
}

export interface Control {
  /** Its index among the page's groups. */
  readonly index: number;
  readonly group: Group;
  readonly box: Box;
  readonly cell: Box | undefined;
}

interface CellContents {
  /** From the top down. */
  readonly captionTexts: CaptionText[];
  readonly controls: Control[];
}

/** A caption needs a letter, a digit or a number sign. A lone `$` or `/` is not one. */
const MEANINGFUL = /[\p{L}\p{N}№#]/u;
const NOTHING: CellContents = { captionTexts: [], controls: [] };

export class Surroundings {
  readonly all: readonly Control[];
  readonly controls: BoxIndex<Control>;
  readonly captionTexts: BoxIndex<CaptionText>;
  /** Whether the page has words that were recognised in its picture. */
  readonly isRecognised: boolean;
  readonly #cells = new Map<Box, CellContents>();

  constructor(
    groups: readonly Group[],
    phrases: readonly Phrase[],
    readonly ruled: RuledCells,
  ) {
    this.isRecognised = groups.some(({ recognised }) => recognised);
    this.all = mapDefined(groups, (group, index) =>
      holdsValue(group) ? { index, group, box: group.box, cell: cellAround(group.box, ruled) } : undefined,
    );
    const captionTexts = mapDefined(this.all.length === 0 ? [] : phrases, (phrase) => {
      const { text, box } = phrase;
      return MEANINGFUL.test(text) ? { phrase, text, box, cell: ruled.cellOf(box) } : undefined;
    });
    // Sort by row, then by x. Phrases in one row may differ in y by a few pixels.
    captionTexts.sort(({ box: a }, { box: b }) => (Math.abs(a.y - b.y) > 4 ? a.y - b.y : a.x - b.x));
    this.controls = new BoxIndex(this.all);
    this.captionTexts = new BoxIndex(captionTexts);
    for (const captionText of captionTexts)
      if (captionText.cell) this.#filled(captionText.cell).captionTexts.push(captionText);
    for (const control of this.all) if (control.cell) this.#filled(control.cell).controls.push(control);
  }

  within(cell: Box | undefined): CellContents {
    return (cell && this.#cells.get(cell)) ?? NOTHING;
  }

  #filled(cell: Box): CellContents {
    const contents = this.#cells.get(cell) ?? { captionTexts: [], controls: [] };
    this.#cells.set(cell, contents);
    return contents;
  }
}

/** The cell that holds a control. An isolated frame that fits tightly around the control does not count as a cell. */
function cellAround(box: Box, ruled: RuledCells): Box | undefined {
  const cell = ruled.cellOf(box);
  if (!cell || cell.width > box.width + 16 || cell.height > box.height + 8) return cell;
  const outer = ruled.cellAt(cell.x - 6, cell.y + cell.height / 2);
  const isIsolated =
    ruled.cellAt(rightOf(cell) + 6, cell.y + cell.height / 2) === outer &&
    ruled.cellAt(middleOf(cell), cell.y - 6) === outer &&
    ruled.cellAt(middleOf(cell), bottomOf(cell) + 6) === outer;
  return isIsolated ? outer : cell;
}
