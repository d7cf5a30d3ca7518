import type { Box, Group, Section } from '../../document.js';
import { addedGroup } from '../added.js';
import { bottomOf, NO_BOX, rightOf, union } from '../boxes.js';
import { findCaptions } from './captions.js';
import type { RuledCells } from './cells.js';
import { hasBuiltInLabel, holdsValue } from './controls.js';
import { findHeadings } from './headings.js';
import { concatenated, mapDefined } from './lists.js';
import { chooseNames, isUndescribedPicture, nameFrom, type Semantics, tagIn } from './names.js';
import { findPhrases, oneLine, type Phrase } from './phrases.js';
import { type Passage, ROW_HEIGHT, rowsOf, ruledPassages, type Unit } from './ruled-order.js';
import { tellApart } from './shared-captions.js';

/** A page's reading order and names. Groups are referred to by index, so that other records can reuse it. */
export interface PageReading {
  /** For each group: the name, caption, role and table cells that were inferred from its neighbours. */
  readonly semantics: ReadonlyMap<number, Partial<Group>>;
  readonly order: readonly number[];
}

/** Groups whose order and names follow from the form's structure, not from their positions. */
export interface ReadingBlock {
  readonly box: Box;
  /** In reading order, each with its name and its table cells. */
  readonly members: ReadonlyMap<number, Partial<Group>>;
}

/** A placeholder for each member of a block, so that the other groups keep their indexes. */
const PLACEHOLDER = addedGroup('', 'box', { box: NO_BOX, drawings: [] });
const PROSE_LENGTH = 40;
const SECTION_GAP = 80;

/** Orders a page cell by cell, each cell in rows from the top left, and each value directly after its caption. */
export function readingOf(
  all: readonly Group[],
  blocks: readonly ReadingBlock[],
  ruled: RuledCells,
  dpi: number,
): PageReading {
  const semantics = new Map<number, Semantics>();
  for (const { members } of blocks) for (const [index, found] of members) semantics.set(index, found);
  const groups = all.map((group, index) => (semantics.has(index) ? PLACEHOLDER : group));
  const phrases = findPhrases(groups, ruled);
  const captions = findCaptions(groups, phrases, ruled);
  const valueAfter = new Map<Phrase, { index: number; box: Box }[]>();
  const answersTo = new Map<Phrase, { index: number; box: Box }[]>();
  const units = blocks.map(({ box, members }): Unit => ({ box, members: [...members.keys()] }));
  const owners = new Map<Phrase, Group | undefined>();
  for (const [index, { phrase, own }] of captions) if (own) owners.set(phrase, groups[index]);
  const isBesideOwner = (box: Box, phrase: Phrase): boolean => {
    const owner = owners.get(phrase)?.box;
    return (
      !!owner && Math.abs(owner.y - box.y) <= ROW_HEIGHT && box.x < owner.x && ruled.cellOf(owner) === ruled.cellOf(box)
    );
  };
  const inPhrase = new Set(concatenated(phrases.map(({ labels }) => labels)));
  const add = (index: number, more: Semantics) => semantics.set(index, Object.assign(semantics.get(index) ?? {}, more));

  for (let index = 0; index < groups.length; index++) {
    const group = groups[index] as Group;
    if (group.role === 'decoration') continue;
    if (isUndescribedPicture(group)) {
      semantics.set(index, { role: 'decoration' });
      continue;
    }
    const caption = captions.get(index);
    const last = caption?.own ? groups[caption.phrase.labels.at(-1) ?? 0]?.ref : undefined;
    const printed = caption?.text ?? (holdsValue(group) ? '' : group.value.trim());
    const name = group.name || (caption ? nameFrom(caption) : printed) || tagIn(group.ref);
    const printedCaption = holdsValue(group) && (hasBuiltInLabel(group) ? oneLine(group.name) : printed);
    const found: Semantics = { name };
    if (printedCaption) found.printedCaption = printedCaption;
    if (last) found.caption = last;
    if (last && group.name === '') found.namedBy = last;
    semantics.set(index, found);
    if (caption?.question) {
      const answer = { index, box: group.box };
      if (!answersTo.get(caption.question)?.push(answer)) answersTo.set(caption.question, [answer]);
    } else if (caption && (caption.own || caption.follows || isBesideOwner(group.box, caption.phrase))) {
      const value = { index, box: lineOf(group.box) };
      if (!valueAfter.get(caption.phrase)?.push(value)) valueAfter.set(caption.phrase, [value]);
    } else if (!inPhrase.has(index)) units.push({ box: lineOf(group.box), members: [index] });
  }
  for (const phrase of phrases) {
    // A question's answer is read before the boxes that explain it.
    const values = inRows(answersTo.get(phrase)).concat(inRows(valueAfter.get(phrase)));
    const { box, labels } = phrase;
    if (values.length === 0) units.push({ box, members: labels, text: phrase.text, phrase });
    else units.push({ box, members: [...labels, ...values] });
    // Only the first value is read directly after the caption, so the others need their own names.
    for (const index of values.slice(1)) {
      const { caption, namedBy, ...others } = semantics.get(index) ?? {};
      semantics.set(index, others);
    }
    for (const index of labels.slice(1)) add(index, { continuesPhrase: true });
  }
  chooseNames(all, semantics, captions);

  const passages = ruledPassages(units, ruled, groups).map(({ units, block }) => ({
    block,
    units: units.length === 1 ? units : byColumns(concatenated(rowsOf(units))),
  }));
  const ordered = concatenated(passages.map((passage) => passage.units));
  const alone = new Set(mapDefined(rowsOf(units), (row) => (row.length === 1 ? row[0] : undefined)));
  const free = mapDefined(ordered, (unit) => unit.phrase && { phrase: unit.phrase, isAlone: alone.has(unit) });
  for (const index of findHeadings(free, all, ruled, dpi)) add(index, { role: 'heading', headingLevel: 1 });
  const order = concatenated(ordered.map(({ members }) => members));
  tellApart(all, order, captions, semantics);
  addSections(passages, all, semantics);
  return { semantics, order };
}

/** The indexes of controls, row by row. */
function inRows(controls: readonly { index: number; box: Box }[] = []): number[] {
  return (controls.length < 2 ? controls : concatenated(rowsOf(controls))).map(({ index }) => index);
}

/** Marks the members of each block as a section. It is named by its own heading, else by the last one and a number. */
function addSections(passages: readonly Passage[], groups: readonly Group[], semantics: Map<number, Semantics>): void {
  const sections = new Map<object, Section>();
  let [heading, count] = ['', 0];
  for (const { units, block } of passages) {
    for (const { members, text } of units) {
      const first = members[0] as number;
      const isHeading = semantics.get(first)?.role === 'heading';
      if (isHeading) [heading, count] = [text ?? '', 0];
      if (!block) continue;
      const { ref, value, type } = groups[first] as Group;
      let section = sections.get(block);
      if (!section) {
        const name = isHeading ? heading : `${heading || (type === 'label' ? oneLine(value) : '')} (${++count})`.trim();
        section = { ref, name };
        sections.set(block, section);
      }
      for (const index of members) semantics.set(index, Object.assign(semantics.get(index) ?? {}, { section }));
    }
  }
}

/** The box by which an item is sorted into rows. For a one-line item, that is the middle strip where its text is. */
function lineOf(box: Box): Box {
  const margin = box.height / 2 - ROW_HEIGHT;
  return margin > 0 && margin < ROW_HEIGHT ? { ...box, y: box.y + margin, height: 2 * ROW_HEIGHT } : box;
}

/** Reorders prose that is set in two columns, so that the left column is read first. */
function byColumns(units: readonly Unit[]): Unit[] {
  const [first] = units;
  if (!first) return [];
  const all = units.reduce((box, unit) => union(box, unit.box), first.box);
  const middle = all.x + all.width / 2;
  const ordered: Unit[] = [];
  let run: Unit[] = [];
  let bottom = 0;
  const flush = (): void => {
    const sides = [run.filter(({ box }) => box.x < middle), run.filter(({ box }) => box.x >= middle)];
    const isProse = (side: Unit[]): boolean => side.filter(({ text = '' }) => text.length >= PROSE_LENGTH).length >= 3;
    for (const unit of sides.every(isProse) ? sides.flat() : run) ordered.push(unit);
    run = [];
  };
  for (const unit of units) {
    const breaksColumns = unit.text === undefined || (unit.box.x < middle && rightOf(unit.box) > middle);
    if (breaksColumns || unit.box.y > bottom + SECTION_GAP) flush();
    (breaksColumns ? ordered : run).push(unit);
    bottom = Math.max(bottom, bottomOf(unit.box));
  }
  flush();
  return ordered;
}
