/** Finds each control's printed caption: a nearby phrase in its own cell, or else its row and column headings. */
import type { Group } from '../../document.js';
import { bottomOf, middleOf, rightOf } from '../boxes.js';
import { CellHeadings, isTerse } from './cell-headings.js';
import type { RuledCells } from './cells.js';
import { hasBuiltInLabel, isSwitch } from './controls.js';
import { type Candidate, candidatesOf, isLevel, isSideBySide } from './nearby-captions.js';
import { opensBracket, type Phrase } from './phrases.js';
import { answerWithin, fieldBefore, isAnswerWithRemark, leadsTo, splitAnswers } from './picture-captions.js';
import { answerOver, isAnswer, questionOf } from './questions.js';
import { type CaptionText, type Control, Surroundings } from './surroundings.js';

export interface Caption {
  /** If the caption has several phrases, the one nearest to the control. */
  readonly phrase: Phrase;
  /** Whether the phrase belongs to this control alone. A column heading is shared by many. */
  readonly own: boolean;
  /** The whole caption: any heading or lead-in, followed by `phrase`. */
  readonly parts: readonly CaptionText[];
  readonly text: string;
  /** Whether the item is the blank of `☐ Other: ____`, which is read after the check that owns the phrase. */
  readonly follows: boolean;
  /** Whether it was found outside the control's cell, and so is less certain. */
  readonly isDistant: boolean;
  /** Whether it stands beside a control in a row above, and so is probably wrong for this one. */
  readonly isBorrowed: boolean;
  /** On a page with recognised words: whether it leads to the control, or has the question of its answer. */
  readonly isConfirmed: boolean;
  /** For a control in a column of answers, such as `Y / N`: the question in its row. */
  readonly question: Phrase | undefined;
  /** For a check with a caption of one word: the words that open its row, as in `PHONE ☐ HOME ☐ CELL`. */
  readonly lead?: string;
  /** For a check that stands for an answer such as `Yes`: that word and its question. The caption is only one of them. */
  readonly choice?: { readonly question: string; readonly answer: string };
}

/** The extra cost of a caption that another control already has. */
const SHARING_COST = 10;
/** In pixels: the greatest distance from a control up to its heading, in a column without rules. */
const HEADING_REACH = 1200;
/** In pixels: the largest gap between the rows of a column without rules. */
const ROW_GAP = 32;
/** In pixels: the width of a box for an answer such as yes or no. */
const WIDEST_ANSWER = 64;
/** In pixels: the greatest distance from a check back to the words that open its row. */
const LEAD_REACH = 300;

/** The caption of each control that has one, by the control's index in `groups`. */
export function findCaptions(
  groups: readonly Group[],
  phrases: readonly Phrase[],
  ruled: RuledCells,
): Map<number, Caption> {
  const around = new Surroundings(groups, phrases, ruled);
  const headings = new CellHeadings(around);
  const controls = around.all.filter(({ group }) => !hasBuiltInLabel(group));
  const captions = new Map<number, Caption>();
  const owners = new Map<CaptionText, Candidate>();
  const give = (control: Control, found: readonly CaptionText[], own: boolean, follows = false): void => {
    const [first, last] = [found[0], found.at(-1)];
    if (!first || !last) return;
    const isDistant = !own && last.cell !== control.cell;
    const answers = isDistant && isAnswerTo(first, control) && isTerse(found.slice(1));
    const parts = answers && found.length === 1 ? [first, ...answerHeading(control, around)] : found;
    captions.set(control.index, {
      phrase: (parts.at(-1) as CaptionText).phrase,
      parts,
      // Data files name a field by its question alone. The checks in one row differ only by their headings.
      text: (isSwitch(control.group) ? parts : found).map(({ text }) => text).join(' '),
      own,
      follows,
      isDistant,
      isBorrowed: isDistant && !answers && owners.get(last)?.side === 'left' && !isLevel(last.box, control.box),
      isConfirmed: around.isRecognised && !isSwitch(control.group) && leadsTo(first, control),
      question: answers ? first.phrase : undefined,
    });
  };

  const offers: { candidate: Candidate; cost: number; shares: boolean }[] = [];
  for (const control of controls) {
    for (const candidate of candidatesOf(control, around)) {
      const { cost } = candidate;
      offers.push({ candidate, cost, shares: false }, { candidate, cost: cost + SHARING_COST, shares: true });
    }
  }
  /** The controls whose caption is above them, with that caption. */
  const columns = new Map<Control, CaptionText>();
  for (const { candidate, shares } of offers.sort((a, b) => a.cost - b.cost)) {
    const { control, captionText } = candidate;
    const owner = owners.get(captionText);
    if (captions.has(control.index) || (owner && !mayShare(owner, candidate, shares))) continue;
    const isOwn = !owner && !(candidate.side === 'above' && isBlankOfChoice(control, around));
    give(control, [...leadOf(captionText, around, headings), captionText], isOwn, owner?.side === 'right');
    if (!owner) owners.set(captionText, candidate);
    if (candidate.side === 'above') columns.set(control, captionText);
  }
  const isAvailable = (captionText: CaptionText): boolean => !isExclusive(owners.get(captionText));
  for (const control of controls.toSorted((a, b) => a.box.y - b.box.y)) {
    if (captions.has(control.index)) continue;
    const shared = sharedCaption(control, around, isAvailable);
    const upper = controlAbove(control, around);
    const column = upper && upper.cell !== control.cell ? columns.get(upper) : undefined;
    // Without vertical rules a whole row is one cell, and only the controls' positions show the columns.
    if (column && around.within(control.cell).controls.some((other) => isSideBySide(other.box, control.box))) {
      columns.set(control, column);
      give(control, shared ? [shared, column] : [column], false);
    } else give(control, shared ? [shared] : headings.of(control, isAvailable), false);
    if (column && !captions.has(control.index)) {
      columns.set(control, column);
      give(control, [column], false);
    }
  }
  for (const control of around.isRecognised ? controls.toSorted((a, b) => a.box.x - b.box.x) : []) {
    if (captions.has(control.index)) continue;
    if (isSwitch(control.group)) {
      // Printed boxes that touch are taken for ruled cells, which hide the heading of their column.
      const over = answerOver(control, around);
      if (over && isAvailable(over)) give(control, [over], false);
    } else give(control, captions.get(fieldBefore(control, around)?.index ?? -1)?.parts ?? [], false);
  }
  for (const [captionText, { control, side }] of owners) {
    const caption = side === 'right' && !captionText.text.includes(' ') && captions.get(control.index);
    if (!caption) continue;
    const lead = around.captionTexts
      .overlapping({ ...control.box, x: control.box.x - LEAD_REACH, width: LEAD_REACH })
      .filter(
        (each) => each.cell === captionText.cell && rightOf(each.box) <= middleOf(control.box) && isAvailable(each),
      )
      .sort((a, b) => b.box.x - a.box.x)[0];
    if (lead) captions.set(control.index, { ...caption, lead: lead.text });
  }
  for (const control of controls) {
    if (!isSwitch(control.group)) continue;
    const within = around.isRecognised ? answerWithin(control, groups, around) : undefined;
    if (within) give(control, [within.captionText], owners.get(within.captionText)?.control === control);
    const caption = captions.get(control.index);
    if (!caption) continue;
    const choose = (asked: string | undefined, answer: string | undefined): void => {
      const question = asked && around.isRecognised ? splitAnswers(asked).question : asked;
      if (question && answer)
        captions.set(control.index, { ...caption, isConfirmed: around.isRecognised, choice: { question, answer } });
    };
    if (within) {
      choose(within.question || questionOf(control, false, around, isAvailable), within.answer);
      continue;
    }
    const { text, own, phrase } = caption;
    const isBeside = isLevel(phrase.box, control.box);
    const saysAnswer = around.isRecognised ? isAnswerWithRemark(text) : isAnswer(text);
    const isAsked = !saysAnswer && own && isBeside && phrase.box.x < control.box.x;
    if (!isAsked && !saysAnswer) continue;
    const over = isAsked || !isBeside ? answerOver(control, around) : undefined;
    // A word beside another check belongs to that check, and heads no column.
    const side = over && owners.get(over)?.side;
    const heading = side === 'left' || side === 'right' ? undefined : over?.text;
    const answer = isAsked ? heading : (heading ?? text);
    const question = isAsked ? text : questionOf(control, !isBeside, around, isAvailable);
    choose(question, answer);
  }
  return captions;
}

/** Whether the control is a small box to the right of a question. */
const isAnswerTo = ({ text, box: ink }: CaptionText, { box }: Control): boolean =>
  box.width <= WIDEST_ANSWER && box.x >= rightOf(ink) - 8 && text.includes('?');

/** The heading of a column of answers, which titles across the page may separate from the control. */
function answerHeading({ box }: Control, { captionTexts }: Surroundings): CaptionText[] {
  const nearest = captionTexts
    .overlapping({ x: middleOf(box), y: box.y - HEADING_REACH, width: 1, height: HEADING_REACH })
    .findLast(({ box: ink }) => ink.width <= WIDEST_ANSWER);
  return nearest && isTerse([nearest]) ? [nearest] : [];
}

/** Whether a field directly follows a check, as in `☐ ____`. Words above it then head the whole list of choices. */
function isBlankOfChoice({ box, group }: Control, { controls }: Surroundings): boolean {
  if (isSwitch(group) || box.height > ROW_GAP) return false;
  return controls
    .overlapping({ x: box.x - 12, y: box.y + box.height / 2, width: 12, height: 1 })
    .some((other) => isSwitch(other.group) && other.box.x < box.x && Math.abs(other.box.y - box.y) < box.height / 2);
}

/** The control of the same width in the row before. */
function controlAbove({ box }: Control, { controls }: Surroundings): Control | undefined {
  return controls
    .overlapping({ x: middleOf(box), y: box.y - ROW_GAP, width: 1, height: ROW_GAP })
    .findLast(
      ({ box: other }) => other.y < box.y - 4 && Math.abs(other.x - box.x) + Math.abs(other.width - box.width) <= 8,
    );
}

/** Whether the caption is after a check box or under a blank. It then cannot also be the heading of a column. */
const isExclusive = (owner: Candidate | undefined): boolean =>
  owner !== undefined && (owner.side === 'right' || (owner.side === 'below' && !isSwitch(owner.control.group)));

/** Whether a second control may share a caption. In `☐ Other: ____` it may, without the `SHARING_COST` cost. */
function mayShare(owner: Candidate, other: Candidate, paid: boolean): boolean {
  if (owner.side === 'left' && other.side === 'right') return !isSwitch(owner.control.group);
  if (owner.side === 'right' && other.side === 'left') return !isSwitch(other.control.group);
  return paid && !isExclusive(owner) && (other.side !== 'below' || owner.side === 'below');
}

/** A remark in brackets or italics is an instruction, not a name. For one, this gives the phrase above it. */
function leadOf({ text, box, cell, phrase }: CaptionText, around: Surroundings, headings: CellHeadings): CaptionText[] {
  if (!opensBracket(text) && !phrase.line.runs[0]?.face.italic) return [];
  const lead = around.captionTexts
    .overlapping({ x: middleOf(box), y: box.y - box.height / 2, width: 1, height: box.height / 2 })
    .find((other) => other.cell === cell && other.box.y < box.y - 4);
  return lead ? [lead] : cell && around.within(cell).captionTexts.length === 1 ? headings.over(cell) : [];
}

/** The caption of a control that has none of its own, such as the second line of an address. */
function sharedCaption(
  { box, cell }: Control,
  around: Surroundings,
  isAvailable: (captionText: CaptionText) => boolean,
): CaptionText | undefined {
  const { captionTexts } = around.within(cell);
  if (cell && captionTexts.length <= 1)
    return captionTexts.find((each) => isAvailable(each) && (each.box.y < bottomOf(box) || each.box.x < rightOf(box)));
  const reach = Math.min(HEADING_REACH, box.y - (cell?.y ?? -Infinity) + 4);
  const above = around.captionTexts
    .overlapping({ ...box, y: box.y - reach, height: reach })
    .filter((each) => each.cell === cell && bottomOf(each.box) <= box.y + 4 && isAvailable(each))
    .sort((a, b) => bottomOf(b.box) - bottomOf(a.box));
  const heading = above.find(({ box: ink }) => ink.x >= box.x - 8 && rightOf(ink) <= rightOf(box) + 8);
  const [first] = captionTexts;
  const opensCell = cell && first && first.box.y < cell.y + 16 && first.box.x < box.x && box.y < cell.y + 120;
  return heading ?? (opensCell && isAvailable(first) && bottomOf(first.box) <= box.y + 4 ? first : undefined);
}
