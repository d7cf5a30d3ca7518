import { memoize } from '../../base/memoize.js';
import type { Box, Glyph, Group, TextLine } from '../../document.js';
import { BoxIndex } from '../box-index.js';
import { middleOf, rightOf, union } from '../boxes.js';
import type { RuledCells } from './cells.js';
import { holdsValue } from './controls.js';
import { mapDefined } from './lists.js';

/** Labels that read as one text. Forms start a new label wherever the font changes, and often for each line. */
export interface Phrase {
  /** Indexes among the page's groups, in reading order. */
  readonly labels: readonly number[];
  /** The bounds of its text. */
  readonly box: Box;
  /** Its first line, whose font is taken as that of the whole phrase. */
  readonly line: TextLine;
  /** On one line. */
  readonly text: string;
}

interface LabelText {
  readonly index: number;
  readonly first: TextLine;
  readonly last: TextLine;
  /** The bounds of its first line. */
  readonly box: Box;
  /** The bounds of its last line. */
  readonly end: Box;
  readonly ink: Box;
  /** The label's own box. */
  readonly frame: Box;
}

function boxOf(line: TextLine): Box {
  return { x: line.x, y: line.y - 0.8 * line.size, width: line.width, height: line.size };
}

/** The bounds of a group's text, which are often much smaller than the group's box. */
export function textBoundsOf(group: Group): Box | undefined {
  let ink: Box | undefined;
  for (const line of group.drawings) if (line.kind === 'text') ink = ink ? union(ink, boxOf(line)) : boxOf(line);
  return ink;
}

/** The bounds of a line without leading and trailing spaces, with which forms indent labels. */
function trimmedBoxOf(line: TextLine): Box {
  const box = boxOf(line);
  if (line.text.trim() === line.text) return box;
  const glyphs = line.runs.flatMap((run) => run.glyphs);
  const isInk = ({ text }: Glyph): boolean => text.trim() !== '';
  const widthOf = (some: Glyph[]): number =>
    some.reduce((sum, { advance }) => sum + advance, 0) * line.size * line.scaleX;
  const before = widthOf(glyphs.slice(0, Math.max(0, glyphs.findIndex(isInk))));
  const after = widthOf(glyphs.slice(glyphs.findLastIndex(isInk) + 1));
  const x = box.x + (line.rightToLeft ? after : before);
  return { ...box, x, width: Math.max(0, box.width - before - after) };
}

/** The start of a list entry: `a.`, `12b.`, `(3)` or a bullet, followed by text. */
const NEW_ENTRY = /^\s*(\(?(\d{1,2}[a-z]?|[a-z])[.)]|[o•·▪*–-])\s+\S/u;
/** An entry whose number has no full stop, as in `4 Is it leased?`. An `I` is often recognised as `1`. */
const BARE_ENTRY = /^\d{1,2},? [\p{Lu}1]\p{Ll}/u;
/** A bullet, or an entry's number, that is a label by itself. */
const BULLET = /^\s*[•·▪●◦]\s*$/u;
const ENTRY_NUMBER = /^\s*\(?(\d{1,2}[a-z]?|[a-z])[.)]\s*$/u;
const isMarker = ({ text }: TextLine): boolean => BULLET.test(text) || ENTRY_NUMBER.test(text);
/** Prose has at least three words and some lower case. Captions are usually short or in capitals. */
const isProse = (text: string): boolean => /\S\s+\S+\s+\S/.test(text) && /\p{Ll}/u.test(text);
/** The share of its width by which a label may overlap the next, since our fonts can be wider than the original's. */
const MOST_OVERLAP = 0.2;
/** In pixels: how far along a line to search. */
const LONGEST_LINE = 1000;
/** Lines of one text are at most this many ems apart. */
const LINE_PITCH = 1.5;

export function findPhrases(groups: readonly Group[], ruled: RuledCells): Phrase[] {
  const pieces = mapDefined(groups, (group, index): LabelText | undefined => {
    if (group.type !== 'label') return undefined;
    const lines = group.drawings.filter((drawing) => drawing.kind === 'text');
    const [first, last] = [lines[0], lines.at(-1)];
    if (!first || !last) return undefined;
    const boxes = lines.map(trimmedBoxOf);
    const [box, end] = [boxes[0] as Box, boxes.at(-1) as Box];
    return { index, first, last, box, end, ink: boxes.reduce(union), frame: group.box };
  });
  const starts = new BoxIndex(pieces);
  const controls = new BoxIndex(groups.filter(holdsValue));
  const taken = new Set<LabelText>();

  const all = new BoxIndex(pieces.map((piece) => ({ box: piece.ink, piece })));

  /** The nearest label to the right on the same line, unless a vertical rule lies between them. */
  const rightNeighbourOf = memoize((piece: LabelText): LabelText | undefined => {
    const { last, end } = piece;
    const from = rightOf(end) - Math.max(6, MOST_OVERLAP * end.width);
    const y = last.y - last.size / 3;
    const rule = ruled.verticals.after(rightOf(end) - 3, y, y) ?? Infinity;
    const slack = Math.max(3, last.size * (isMarker(last) ? 0.45 : 0.25));
    return starts
      .overlapping({ x: from, y, width: Math.min(rule - from, LONGEST_LINE), height: 1 })
      .filter((next) => next !== piece && next.box.x >= from && next.box.x + 2 < rule)
      .filter(({ first }) => Math.abs(first.y - last.y) <= slack)
      .sort((a, b) => a.box.x - b.box.x)[0];
  });
  /** The labels on the lines directly above and below a line, between `left` and `right`. */
  const linesAround = ({ y, size }: TextLine, left: number, right: number): LabelText[] =>
    [y - 1.7 * size, y + 0.6 * size]
      .flatMap((top) => all.overlapping({ x: left, y: top, width: right - left, height: 0.6 * size }))
      .map(({ piece }) => piece)
      .filter(({ first, last }) => Math.abs(first.y - y) > size / 2 && Math.abs(last.y - y) > size / 2);
  /**
   * Whether `next` continues `piece` despite a gap, which arises where the original font was wider than ours. It does
   * if their boxes meet within prose, unless `next` starts a column or either could be a control's caption.
   */
  const meetInParagraph = (piece: LabelText, next: LabelText): boolean => {
    const { last, end, frame } = piece;
    const { size } = last;
    const { x } = next.box;
    if (Math.abs(rightOf(frame) - x) > 2 * size) return false;
    const line = union(end, next.box);
    if (controls.overlapping({ ...line, y: line.y - size, width: line.width + 3 * size, height: 3 * size }).length > 0)
      return false;
    const around = linesAround(last, end.x - LONGEST_LINE / 2, rightOf(next.box));
    if (!isProse(`${last.text} ${next.first.text}`) || !isProse(around.map(({ first }) => first.text).join(' ')))
      return false;
    const flush = starts
      .overlapping({ x, y: line.y - 3 * size, width: size, height: 7 * size })
      .filter((other) => other !== next && Math.abs(other.box.x - x) <= 1);
    const isCrossed = (by: number): boolean =>
      around.some(({ frame: other }) => other.x < x - 2 && rightOf(other) > x + by);
    // Labels that start at the same x suggest a column, unless there is only one and another line crosses that x.
    if (flush.some((other) => around.includes(other))) return flush.length === 1 && isCrossed(2 * size);
    return isCrossed(size / 2) || x - rightOf(end) < end.width / 2;
  };
  const followerOf = memoize((piece: LabelText): LabelText | undefined => {
    const { last, end } = piece;
    const next = rightNeighbourOf(piece);
    if (!next) return undefined;
    const gap = {
      x: rightOf(end) - 1,
      y: last.y - last.size / 3,
      width: Math.max(1, next.box.x - rightOf(end) + 1),
      height: 1,
    };
    if (controls.overlapping(gap).some(({ box }) => box.x >= gap.x - 2 && rightOf(box) <= next.box.x + 6))
      return undefined;
    // Two bracketed remarks side by side, each under its own heading, are separate phrases.
    const isOver = ({ end: other }: LabelText): boolean =>
      other.y < next.box.y && Math.abs(middleOf(other) - middleOf(next.box)) <= last.size;
    const areRemarks = opensBracket(last.text) && opensBracket(next.first.text);
    if (areRemarks && linesAround(last, next.box.x, rightOf(next.box)).some(isOver)) return undefined;
    // A wider gap is allowed after a bullet and before a bracketed remark.
    const isRemark = opensBracket(next.first.text) && !opensBracket(last.text);
    const widest = BULLET.test(last.text) ? 3 : isRemark ? 2 : 1.4;
    return gap.width <= widest * last.size || meetInParagraph(piece, next) ? next : undefined;
  });
  // Find the labels that continue a line first. One may lie a pixel higher than its predecessor, and sort before it.
  const followers = new Set(mapDefined(pieces, (piece) => followerOf(piece)));
  const onSameLine = (piece: LabelText): LabelText | undefined => {
    const next = followerOf(piece);
    return next && !taken.has(next) ? next : undefined;
  };
  /** Whether moving down to `next` would skip text that remains on the line of `piece`, above the line of `next`. */
  const wouldSkip = (piece: LabelText, next: LabelText): boolean => {
    const rest = rightNeighbourOf(piece);
    if (!rest || taken.has(rest)) return false;
    let last = next;
    for (let more = followerOf(last); more && more.box.x > last.box.x; more = followerOf(last)) last = more;
    return rightOf(last.box) > rest.box.x + rest.first.size;
  };
  /** The controls that stand level with a line, close before or after it. */
  const beside = (line: Box): Group[] =>
    controls
      .overlapping({ x: line.x - 16, y: line.y + line.height / 2, width: line.width + 56, height: 1 })
      .filter(({ box }) => box.x >= rightOf(line) - 6 || rightOf(box) <= line.x + 6);
  /**
   * The label that continues a phrase on the next line. `box` bounds the phrase so far, `words` its first label after
   * any bullet.
   */
  const onNextLine = (piece: LabelText, box: Box, words: Box): LabelText | undefined => {
    const { last, end } = piece;
    const { size } = last;
    const below = { x: box.x - size, y: last.y + 0.3 * size, width: box.width + 2 * size, height: 0.6 * size };
    const goesOn = (next: LabelText): boolean => {
      const { first } = next;
      if (taken.has(next) || followers.has(next) || isMarker(first) || first.y < last.y + size / 2) return false;
      // A recognised line includes its entry's number, so the next line hangs further in.
      const hangs = groups[piece.index]?.recognised && NEW_ENTRY.test(last.text) && next.box.x > end.x;
      if (groups[next.index]?.recognised && BARE_ENTRY.test(first.text)) return false;
      const isFlush = [box, end, words].some(({ x }) => Math.abs(next.box.x - x) <= (hangs ? 4 : 2) * size);
      const isCentred = Math.abs(middleOf(next.box) - middleOf(end)) <= size / 2;
      if ((!isFlush && !isCentred) || wouldSkip(piece, next)) return false;
      const middle = middleOf(next.box);
      if ((ruled.horizontals.after(last.y - size / 3, middle, middle) ?? Infinity) < first.y - first.size / 3)
        return false;
      if (opensBracket(first.text)) return !isOneOfPair(next, end);
      if (!/^\s*\p{Ll}{2}/u.test(first.text) && !isStacked(last, first)) return false;
      // Lines that each have a control of their own are a list.
      const [upper, lower] = [beside(end), beside(next.box)];
      return !(upper.some((each) => !lower.includes(each)) && lower.some((each) => !upper.includes(each)));
    };
    return starts
      .overlapping(below)
      .sort((a, b) => a.box.x - b.box.x)
      .find(goesOn);
  };
  /** Whether another bracketed remark lies beside this one under the same text. Neither then continues that text. */
  const isOneOfPair = (remark: LabelText, above: Box): boolean =>
    starts
      .overlapping({ ...above, y: remark.box.y + remark.box.height / 2, height: 1 })
      .some((other) => other !== remark && opensBracket(other.first.text));

  const phrases: Phrase[] = [];
  for (const head of pieces.toSorted((a, b) => +followers.has(a) - +followers.has(b) || a.box.y - b.box.y)) {
    if (taken.has(head)) continue;
    const labels: number[] = [];
    let box = head.ink;
    const words = (isMarker(head.first) && followerOf(head)) || head;
    for (
      let piece: LabelText | undefined = head;
      piece;
      piece = onSameLine(piece) ?? onNextLine(piece, box, words.box)
    ) {
      taken.add(piece);
      labels.push(piece.index);
      box = union(box, piece.ink);
    }
    const text = oneLine(labels.map((index) => groups[index]?.value).join(' '));
    phrases.push({ labels, box, text, line: (BULLET.test(head.first.text) ? words : head).first });
  }
  return phrases;
}

export const opensBracket = (text: string): boolean => /^\s*\(/.test(text);
export const inCapitals = (text: string): boolean => !/\p{Ll}{3}/u.test(text);

/** Whether `lower` continues `upper`: the font and case match, and `upper` does not end a sentence. */
function isStacked(upper: TextLine, lower: TextLine): boolean {
  return (
    lower.y - upper.y <= LINE_PITCH * upper.size &&
    Math.abs(lower.size - upper.size) < 0.5 &&
    lower.runs[0]?.face === upper.runs[0]?.face &&
    inCapitals(upper.text) === inCapitals(lower.text) &&
    /\p{L}/u.test(upper.text) &&
    !/([:?!]|\p{L}{4}\.)\s*$/u.test(upper.text) &&
    !NEW_ENTRY.test(lower.text)
  );
}

export const oneLine = (text: string): string => text.replace(/\s{2,}|[^\S ]/g, ' ').trim();
