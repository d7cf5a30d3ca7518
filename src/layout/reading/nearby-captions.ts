/** Lists the phrases near a control that could be its caption, each with a cost. Distances are in pixels. */
import type { Box } from '../../document.js';
import { bottomOf, middleOf, rightOf, sharedWidth } from '../boxes.js';
import { isSwitch } from './controls.js';
import type { CaptionText, Control, Surroundings } from './surroundings.js';

export interface Candidate {
  readonly control: Control;
  readonly captionText: CaptionText;
  readonly side: 'left' | 'right' | 'above' | 'below';
  /** The lower, the better. */
  readonly cost: number;
}

/** The greatest distance from a control to its caption, on each side. It is greater within a ruled cell. */
const REACH = { left: 240, right: 24, above: 26, below: 20 } as const;
const REACH_IN_CELL = { left: 900, above: 120 } as const;
/** A caption beside a tall control must be level with this much of the control's top. */
const FIRST_ROW = 32;
/** A caption may reach this far into the box of its control. */
const OVERLAP = 10;
/** The most choices in a row that are examined to decide on which side their captions are. */
const MOST_CHOICES = 12;

export function candidatesOf(control: Control, around: Surroundings): Candidate[] {
  const { box, cell, group } = control;
  const { left, above } = cell ? REACH_IN_CELL : REACH;
  // Forms often rule a small cell around a check box, whose caption is then outside that cell.
  const fillsCell = isSwitch(group) && cell !== undefined && cell.width < box.width + 8 && cell.height < box.height + 8;
  const hasWords = !cell || around.within(cell).captionTexts.length > 0;
  const found: Candidate[] = [];
  const add = (captionText: CaptionText | undefined, side: Candidate['side'], cost: number): void => {
    if (captionText) found.push({ control, captionText, side, cost });
  };
  if (isSwitch(group)) {
    const after = nextTo(control, 'right', around);
    if (after && (after.cell === cell || fillsCell || startsIn(after, cell))) {
      const gap = Math.max(0, after.box.x - rightOf(box));
      add(after, 'right', gap / 16 + (captionsComeFirst(control, around) ? 8 : 0));
    }
  } else if (hasWords) add(underBlank(control, around), 'below', 0);
  if (!hasWords) return found;

  const area = { x: box.x - left, y: box.y - above, width: left + box.width, height: above + box.height + REACH.below };
  for (const captionText of around.captionTexts.overlapping(area)) {
    if (captionText.cell !== cell) continue;
    const ink = captionText.box;
    const [before, over, under] = [box.x - rightOf(ink), box.y - bottomOf(ink), ink.y - bottomOf(box)];
    const inLine = sharedWidth(ink, box) >= Math.min(ink.width, box.width) / 2;
    if (before >= -OVERLAP && isLevel(ink, box, cell ? box.height : FIRST_ROW)) {
      if (
        isClear({ ...box, x: rightOf(ink), y: Math.max(ink.y, box.y) + 4, width: before, height: 1 }, control, around)
      )
        add(captionText, 'left', isSwitch(group) ? 3 + Math.max(0, before) / 6 : 1 + Math.max(0, before) / 24);
    } else if (inLine && ink.y < box.y + FIRST_ROW / 4 && over >= -Math.max(OVERLAP, box.height / 2, ink.height / 2)) {
      if (!isClear({ ...box, y: bottomOf(ink), height: over }, control, around)) continue;
      // A label that runs far past the control is a paragraph, or the caption of something else.
      const overhang = ink.width > box.width + (isSwitch(group) ? 80 : 20) ? 6 : 0;
      add(captionText, 'above', (isSwitch(group) ? 7 : 3) + Math.max(0, over) / 4 + overhang);
    } else if (inLine && under >= -OVERLAP && (cell || isSwitch(group))) {
      const offset = isSwitch(group) ? Math.abs(middleOf(ink) - middleOf(box)) / 8 : 24;
      add(captionText, 'below', 8 + Math.max(0, under) / 4 + offset);
    } else if (cell && ink.y < box.y && ink.x < box.x && over <= REACH.above && before <= REACH.above) {
      add(captionText, 'above', 10 + Math.max(0, over) / 4 + Math.max(0, before) / 4);
    }
  }
  return found;
}

/** Whether the text is level with the top `height` pixels of the box. */
export function isLevel(ink: Box, box: Box, height = FIRST_ROW): boolean {
  const shared = Math.min(bottomOf(ink), bottomOf(box), box.y + height) - Math.max(ink.y, box.y);
  // A small check box often sits higher than its caption, so less overlap is required.
  return shared >= Math.min(ink.height, box.height, FIRST_ROW) / (box.height < 14 ? 4 : 2);
}

const startsIn = ({ box }: CaptionText, cell: Box | undefined): boolean => !cell || box.x < rightOf(cell) - 4;

/** Whether no other control stands in the gap between a control and its caption. */
function isClear({ x, y, width, height }: Box, control: Control, { controls }: Surroundings): boolean {
  const [across, down] = [Math.min(4, width / 4), Math.min(4, height / 4)];
  if (width <= OVERLAP && height <= OVERLAP) return true;
  const inner = { x: x + across, y: y + down, width: width - 2 * across, height: height - 2 * down };
  return (
    height <= 0 || (height > 1 && height <= OVERLAP) || controls.overlapping(inner).every((each) => each === control)
  );
}

/** The phrase directly to the left or right of a check box or radio button. */
function nextTo({ box }: Control, side: 'left' | 'right', { captionTexts }: Surroundings): CaptionText | undefined {
  const gapOf = ({ box: ink }: CaptionText): number => (side === 'left' ? box.x - rightOf(ink) : ink.x - rightOf(box));
  const offsetOf = ({ box: ink }: CaptionText): number =>
    Math.abs(ink.y + Math.min(ink.height, box.height) / 2 - box.y - box.height / 2);
  return captionTexts
    .overlapping({ ...box, x: box.x - REACH.right, width: box.width + 2 * REACH.right })
    .filter((captionText) => gapOf(captionText) >= -6 && isLevel(captionText.box, box))
    .sort((a, b) => offsetOf(a) - offsetOf(b))[0];
}

/** Whether captions precede their boxes in this row, as in `Yes ☐ No ☐`. */
function captionsComeFirst(control: Control, around: Surroundings): boolean {
  if (!nextTo(control, 'left', around)) return false;
  const after = (box: Box, width: number): Control | undefined =>
    around.controls
      .overlapping({ x: rightOf(box) + 1, y: control.box.y + control.box.height / 2, width, height: 1 })
      .find((other) => other.box.x > middleOf(box) && other.cell === control.cell);
  let last = control;
  for (let count = 0; count < MOST_CHOICES; count++) {
    const words = nextTo(last, 'right', around);
    // A last box followed by a blank is the choice "other", which does not show the side of the captions.
    if (!words || words.cell !== control.cell) return last !== control && !after(last.box, REACH.right);
    const next = after(words.box, REACH.right);
    if (!next || !isSwitch(next.group)) return false;
    last = next;
  }
  return false;
}

/** The caption beneath a blank, such as a signature line. A blank is a field on a rule of its own length. */
function underBlank({ box, cell }: Control, around: Surroundings): CaptionText | undefined {
  const { horizontals } = around.ruled;
  const floor = bottomOf(box);
  const ruleOver = (from: number, to: number): number | undefined => {
    const at = horizontals.after(floor - 6, from, to);
    return at !== undefined && at < floor + 6 ? at : undefined;
  };
  const rule = ruleOver(box.x + 6, rightOf(box) - 6);
  if (rule === undefined || (cell && bottomOf(cell) < rule + 6)) return undefined;
  if (ruleOver(box.x - 16, rightOf(box) - 6) !== undefined || ruleOver(box.x + 6, rightOf(box) + 16) !== undefined)
    return undefined;
  const words = around.captionTexts
    .overlapping({ ...box, y: rule, height: 12 })
    .find(({ box: ink }) => ink.y >= rule - 2 && ink.x >= box.x - 6 && rightOf(ink) <= rightOf(box) + 6);
  if (!words) return undefined;
  // A phrase with another control directly after or under it is that control's caption.
  const ink = words.box;
  const isCentred = Math.abs(middleOf(ink) - middleOf(box)) <= 4;
  const room = { ...ink, y: ink.y + 4, width: ink.width + REACH.right, height: ink.height + 8 };
  const hasOwn = around.controls.overlapping(room).some((other) => other.box.y > box.y + box.height / 2);
  const hasLead = around.captionTexts
    .overlapping({ ...box, x: box.x - REACH.right, width: REACH.right })
    .some((lead) => isLevel(lead.box, box));
  return (isCentred ? hasOwn && ink.y > rule + 6 : hasOwn) || (hasLead && /^\(/.test(words.text)) ? undefined : words;
}

/** Whether two boxes stand side by side. */
export const isSideBySide = (a: Box, b: Box): boolean =>
  isLevel(a, b) && (rightOf(a) <= b.x + OVERLAP || rightOf(b) <= a.x + OVERLAP) && a !== b;
