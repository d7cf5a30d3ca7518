/** Rules for captions that only a page with recognised words needs. Distances are in pixels. */
import type { Group } from '../../document.js';
import { bottomOf, middleOf, rightOf } from '../boxes.js';
import { isSwitch } from './controls.js';
import { isLevel } from './nearby-captions.js';
import { isAnswer } from './questions.js';
import type { CaptionText, Control, Surroundings } from './surroundings.js';

/** The most room that a check and its answer take in a line. */
const ANSWER_WIDTH = 70;
/** The largest gap between things that adjoin. */
const GAP = 8;

/** Parts a text from the answers at its end. */
export function splitAnswers(text: string): { question: string; answers: string[] } {
  const words = text.split(' ');
  const answers = words.splice(words.findLastIndex((word) => !isAnswer(word)) + 1);
  return { question: words.join(' '), answers };
}

/**
 * The check's answer in a phrase that ends in `___YES ___NO`. Blanks are not words, so that is recognised as one line,
 * and the checks lie over it in the order of the answers. The question is empty if the phrase has only answers.
 */
export function answerWithin(
  control: Control,
  groups: readonly Group[],
  around: Surroundings,
): { captionText: CaptionText; question: string; answer: string } | undefined {
  const area = { ...control.box, width: control.box.width + GAP };
  for (const captionText of around.captionTexts.overlapping(area)) {
    const { question, answers } = splitAnswers(captionText.text);
    const line = groups[captionText.phrase.labels.at(-1) ?? -1]?.box;
    if (!line || answers.length < (question.endsWith('?') ? 1 : 2)) continue;
    const width = answers.length * ANSWER_WIDTH;
    const checks = around.controls
      .overlapping({ ...line, x: rightOf(line) - width, width })
      .filter(({ group, box }) => isSwitch(group) && isLevel(line, box))
      .sort((a, b) => a.box.x - b.box.x);
    const answer = checks.length === answers.length ? answers[checks.indexOf(control)] : undefined;
    if (answer) return { captionText, question, answer };
  }
  return undefined;
}

/** The field that ends where this one starts. A printed blank is often filled by several, as for street and city. */
export function fieldBefore({ box }: Control, { controls }: Surroundings): Control | undefined {
  return controls
    .overlapping({ x: box.x - GAP, y: box.y + box.height / 2, width: GAP, height: 1 })
    .find((other) => !isSwitch(other.group) && middleOf(other.box) < box.x);
}

/** Whether the words stand before the field in its row, or directly over it. Rules between them then do not matter. */
export function leadsTo({ box: ink, text }: CaptionText, { box }: Control): boolean {
  // A statement is not a caption.
  if (/ \p{Ll}{5,}\.$/u.test(text)) return false;
  if (isLevel(ink, box)) return rightOf(ink) <= box.x + GAP;
  return Math.abs(box.y - bottomOf(ink)) <= GAP && ink.x >= box.x - GAP && rightOf(ink) <= rightOf(box) + GAP;
}

/** Whether the text is an answer with a remark, such as `N/A (no staff)`. */
export const isAnswerWithRemark = (text: string): boolean => isAnswer(text.replace(/ \([^()]*\)$/, ''));
