/** Finds the question of a check whose caption is only an answer, such as `Yes`. Distances are in pixels. */
import type { Box } from '../../document.js';
import { bottomOf, middleOf, rightOf } from '../boxes.js';
import { isNear } from './bands.js';
import { isSwitch } from './controls.js';
import { isLevel } from './nearby-captions.js';
import { SLACK } from './rules.js';
import type { CaptionText, Control, Surroundings } from './surroundings.js';

const ANSWERS = /^(?:\P{L}*(?:yes|no|n\/a|y|n|oui|non|ja|nein|s[ií]|sim|não|да|нет)(?!\p{L}))+\P{L}*$/iu;
/** The greatest distance from a check to its question: before it, after it, and on the line above. */
const REACH = { left: 900, right: 120, above: 16 } as const;
/** The greatest distance from a check up to the answer that heads its column. */
const HEADING_REACH = 400;
/** The most cells that are searched for the heading of a column. */
const MOST_ROWS = 80;

/** Whether the text is nothing but words such as `Yes` and `No`. */
export const isAnswer = (text: string): boolean => text.length <= 20 && ANSWERS.test(text);

/** The first words straight above the check, if they are one answer. */
export function answerOver({ box }: Control, { captionTexts }: Surroundings): CaptionText | undefined {
  const [nearest] = captionTexts
    .overlapping({ x: middleOf(box), y: box.y - HEADING_REACH, width: 1, height: HEADING_REACH })
    .sort((a, b) => b.box.y - a.box.y);
  return nearest && isAnswer(nearest.text) && !nearest.text.includes(' ') ? nearest : undefined;
}

/**
 * The question in the check's row, with its column's heading in a grid. `isHeaded` says that the answer stands over the
 * check, so that the question may follow it. `isFree` says whether a phrase is not the caption of another check.
 */
export function questionOf(
  { box, cell }: Control,
  isHeaded: boolean,
  around: Surroundings,
  isFree: (captionText: CaptionText) => boolean,
): string | undefined {
  const wordsIn = (area: Box): CaptionText[] =>
    around.captionTexts.overlapping(area).filter(({ text }) => /\p{L}{2}/u.test(text) && !isAnswer(text));
  const inRow = (x: number, width: number) => wordsIn({ ...box, x, width }).filter((each) => isLevel(each.box, box));
  const isAlone = cell !== undefined && around.within(cell).captionTexts.every(({ text }) => isAnswer(text));
  // In a grid, a cell of the same row that has checks holds other answers, however they are worded.
  const holdsChecks = ({ cell: other }: CaptionText): boolean =>
    !!other &&
    isNear(other.height, cell?.height ?? 0) &&
    around.within(other).controls.some(({ group }) => isSwitch(group));
  const isInReach = (each: CaptionText): boolean => each.cell === cell || (isAlone && !holdsChecks(each));

  const before = inRow(box.x - REACH.left, REACH.left)
    .filter((each) => each.box.x < box.x && isInReach(each) && isFree(each))
    .sort((a, b) => b.box.x - a.box.x)[0];
  if (before) return isAlone ? `${before.text} ${columnHeading(cell, around)}`.trim() : before.text;
  if (isHeaded)
    return inRow(rightOf(box), REACH.right)
      .filter(isInReach)
      .sort((a, b) => a.box.x - b.box.x)[0]?.text;
  // The answers may have run on to the next line.
  return wordsIn({ ...box, y: box.y - REACH.above, height: REACH.above }).findLast(
    (each) => each.cell === cell && each.text.includes('?') && bottomOf(each.box) < bottomOf(box),
  )?.text;
}

/** The words over a column of cells that hold only answers. Empty if there are none. */
function columnHeading(cell: Box, around: Surroundings): string {
  let above: Box | undefined = cell;
  for (let count = 0; count < MOST_ROWS; count++) {
    above = around.ruled.cellAt(middleOf(cell), above.y - SLACK);
    if (!above || !isNear(above.x, cell.x) || !isNear(rightOf(above), rightOf(cell))) break;
    const { captionTexts, controls } = around.within(above);
    const words = captionTexts.map(({ text }) => text).filter((text) => !isAnswer(text));
    if (controls.length === 0 && words.length > 0) return words.join(' ');
  }
  return '';
}
