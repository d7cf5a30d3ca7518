import type { Group, Link, Sheet } from '../document.js';
import { type Block, bySection, withTables } from '../layout/index.js';
import type { ContentStream, MarkedGroup } from './content.js';
import { isInput } from './groups.js';
import { type ObjectStream, objectStream, textString } from './syntax.js';
import {
  cellTag,
  LINK,
  PARAGRAPH,
  ROW,
  sectionTag,
  spokenName,
  type Tag,
  tableTag,
  unprintedHeaderTag,
  WIDGET,
} from './tags.js';

/** The object numbers that a sheet refers to. */
export interface SheetPlace {
  readonly page: number;
  readonly parent: number;
  /** The first annotation. Links are numbered from it consecutively, followed by widgets. */
  readonly firstAnnotation: number;
  /** The sheet's section element. The next object is the array that maps each MCID to its element. */
  readonly section: number;
  /** Whether its document is a record of a merged file. */
  readonly isInMergedFile: boolean;
}

export interface PlacedLink {
  readonly link: Link;
  readonly description: string;
  /** The object number of the structure element that holds its annotation. */
  readonly element: number;
}

interface PlacedWidget {
  readonly group: Group;
  /** The object number of the structure element that holds its annotation. */
  readonly element: number;
}

/** Whether the group is an interactive field of a fillable PDF. */
export const hasWidget = (group: Group): boolean => 'widget' in group;

/** A structure element with children. */
interface ParentElement {
  readonly id: number;
  /** A string holds the references to one or more children that are always there, each followed by a space. */
  readonly kids: (string | InputElement)[];
  bodyWith(kids: string): string;
}

/** The object number reserved for an input's structure element. The object is null while the input is empty. */
interface InputElement {
  readonly id: number;
  /** The input's index among the sheet's groups. */
  readonly index: number;
  readonly parentElement: ParentElement;
}

/** The structure elements of one sheet with its inputs empty. Most records can reuse them. */
export interface Structure {
  readonly elements: ObjectStream;
  readonly inputs: readonly InputElement[];
  readonly links: readonly PlacedLink[];
  readonly widgets: readonly PlacedWidget[];
}

export function structureOf(sheet: Sheet, content: ContentStream, place: SheetPlace, compress: boolean): Structure {
  const { section, page } = place;
  // Reserve the first two objects, the section and its parent array, which are filled in last.
  const bodies = ['', ''];
  const parents = new Array<string>(content.markCount).fill('null');
  const links: PlacedLink[] = [];
  const widgets: PlacedWidget[] = [];
  const untagged = content.groups.map((marked) => (marked.isPlain ? undefined : marked));
  const markedGroups = new Map<Group, MarkedGroup>();
  for (const marked of untagged) if (marked) markedGroups.set(marked.group, marked);
  const inputs: InputElement[] = [];
  const title = sheet.title && `/T${textString(sheet.title)}`;
  let parentElement: ParentElement = {
    id: section,
    kids: [],
    bodyWith: (kids) => `<</S/Sect/P ${place.parent} 0 R${title}/K[${kids}]>>`,
  };
  const close = ({ id, kids, bodyWith }: ParentElement): void => {
    bodies[id - section] = bodyWith(kids.filter((kid) => typeof kid === 'string').join(''));
  };
  const addKid = ({ kids }: ParentElement, reference: string): void => {
    const last = kids.at(-1);
    if (typeof last === 'string') kids[kids.length - 1] = `${last}${reference} `;
    else kids.push(`${reference} `);
  };

  const addElement = (tag: Tag, marks: readonly number[], annotations = ''): void => {
    const reference = `${section + bodies.length} 0 R`;
    for (const mark of marks) parents[mark] = reference;
    addKid(parentElement, reference);
    bodies.push(bodyOf(tag, parentElement.id, page, kidsOf(marks, annotations)));
  };
  const addGroup = (marked: MarkedGroup | undefined) => {
    if (!marked || !untagged[marked.index]) return;
    untagged[marked.index] = undefined;
    const { drawn, label, value, index } = marked;
    if (label.length > 0) addElement(PARAGRAPH, label);
    // Records of a merged file have different object numbers, so reserving one there would only waste space.
    if (dependsOnValue(marked) && !place.isInMergedFile) {
      const input = { id: section + bodies.push('null') - 1, index, parentElement };
      // While the input is empty, this refers to a null object, which is the same as null.
      for (let mark = marked.before.count; mark < marked.after.count; mark++)
        if (!label.includes(mark)) parents[mark] = `${input.id} 0 R`;
      parentElement.kids.push(input);
      inputs.push(input);
      return;
    }
    if (value.length > 0 && drawn.tag !== LINK) addElement(drawn.tag, value);
    if (hasWidget(marked.group)) {
      const annotation = place.firstAnnotation + content.links.length + widgets.length;
      widgets.push({ group: marked.group, element: section + bodies.length });
      addElement(WIDGET, [], `<</Type/OBJR/Obj ${annotation} 0 R>>`);
      return;
    }
    if (drawn.links.length === 0) return;
    let annotations = '';
    for (const link of drawn.links) {
      annotations += `<</Type/OBJR/Obj ${place.firstAnnotation + links.length} 0 R>>`;
      links.push({ link, description: spokenName(marked.group), element: section + bodies.length });
    }
    addElement(LINK, drawn.tag === LINK ? value : [], annotations);
  };
  const addParent = (tag: Tag, addChildren: () => void) => {
    const outer = parentElement;
    const bodyWith = (kids: string) =>
      kids === '' ? `<</S${tag.type}/P ${outer.id} 0 R${tag.entries}>>` : bodyOf(tag, outer.id, page, `[${kids}]`);
    parentElement = { id: section + bodies.push('') - 1, kids: [], bodyWith };
    addChildren();
    close(parentElement);
    addKid(outer, `${parentElement.id} 0 R`);
    parentElement = outer;
  };
  const addCell = (tag: Tag, blocks: readonly Block[]): void => {
    const only = blocks.length === 1 ? markedGroups.get(blocks[0] as Group) : undefined;
    // A cell with a single label holds the text directly, which halves the elements of a table of text.
    if (only?.drawn.tag === PARAGRAPH && only.label.length + only.drawn.links.length === 0 && untagged[only.index]) {
      untagged[only.index] = undefined;
      addElement(tag, only.value);
    } else addParent(tag, () => blocks.forEach(addBlock));
  };
  const addBlock = (block: Block): void => {
    if (!('table' in block)) addGroup(markedGroups.get(block));
    else
      addParent(tableTag(block), () => {
        if (!block.rows.some(({ isHeading }) => isHeading)) {
          addParent(ROW, () => {
            for (const column of block.table.columns) addParent(unprintedHeaderTag(column), () => {});
          });
        }
        for (const { isHeading, cells } of block.rows) {
          addParent(ROW, () => {
            for (const cell of cells) addCell(cellTag(cell, isHeading), cell.blocks);
          });
        }
      });
  };
  for (const run of bySection(sheet.readingOrder)) {
    const addAll = () => withTables(run.groups).forEach(addBlock);
    if (run.section) addParent(sectionTag(run.section), addAll);
    else addAll();
  }
  for (const marked of untagged) addGroup(marked);
  close(parentElement);
  bodies[1] = `[${parents.join(' ')}]`;
  const ids = bodies.map((_, at) => section + at);
  // A structure that many records reuse is compressed only once, so it is always worth it.
  return { elements: objectStream(ids, bodies, compress || inputs.length > 0), inputs, links, widgets };
}

/** The objects that depend on the inputs' values: their structure elements, and the parents of those. */
export function filledElements(
  { inputs }: Structure,
  { groups, hasValue }: ContentStream,
  place: SheetPlace,
  compress: boolean,
): ObjectStream | undefined {
  if (!inputs[0]) return undefined;
  const [ids, bodies]: [number[], string[]] = [[], []];
  const parentElements = new Set<ParentElement>();
  for (const { id, index, parentElement } of inputs) {
    if (!hasValue[index]) continue;
    const { drawn, value } = groups[index] as MarkedGroup;
    parentElements.add(parentElement);
    ids.push(id);
    bodies.push(bodyOf(drawn.tag, parentElement.id, place.page, kidsOf(value)));
  }
  for (const { id, kids, bodyWith } of parentElements) {
    let present = '';
    for (const kid of kids) {
      if (typeof kid === 'string') present += kid;
      else if (hasValue[kid.index]) present += `${kid.id} 0 R `;
    }
    ids.push(id);
    bodies.push(bodyWith(present));
  }
  // Write a stream even without values, so that later objects have the same numbers in every record.
  return ids.length > 0 ? objectStream(ids, bodies, compress) : objectStream([inputs[0].id], ['null'], compress);
}

/** Whether the group's structure element differs from record to record. */
function dependsOnValue({ group, drawn, isPlain }: MarkedGroup): boolean {
  const isControl = isInput(group) || group.role === 'check' || group.role === 'radio';
  return isControl && !isPlain && !hasWidget(group) && drawn.links.length === 0;
}

type MarkedSheet = { readonly sheet: Sheet; readonly content: ContentStream };

/** Whether `structureOf` would give the same result for both sheets, at the same place in a single-record file. */
export function hasSameStructure(next: MarkedSheet, last: MarkedSheet): boolean {
  const [groups, order] = [next.content.groups, next.sheet.readingOrder];
  const [lastGroups, lastOrder] = [last.content.groups, last.sheet.readingOrder];
  if (groups.length !== lastGroups.length || order.length !== lastOrder.length) return false;
  if (next.sheet.title !== last.sheet.title) return false;
  const successors = new Map<Group, Group>();
  for (let at = 0; at < groups.length; at++) {
    const [marked, old] = [groups[at] as MarkedGroup, lastGroups[at] as MarkedGroup];
    if (marked === old) continue;
    if (!areMarkedAlike(marked, old)) return false;
    if (marked.group !== old.group) successors.set(old.group, marked.group);
  }
  let replaced = 0;
  for (let at = 0; at < order.length; at++) {
    if (order[at] === lastOrder[at]) continue;
    if (order[at] !== successors.get(lastOrder[at] as Group)) return false;
    replaced++;
  }
  // Otherwise a group changed that is not read, or one that the reading order still holds in its old version.
  return replaced === successors.size || order.every((group) => !successors.has(group));
}

function areMarkedAlike(a: MarkedGroup, b: MarkedGroup): boolean {
  const areEqual = (x: readonly number[], y: readonly number[]) =>
    x.length === y.length && x.every((mark, at) => mark === y[at]);
  if (a.group.cells !== b.group.cells || a.after.count !== b.after.count || !areEqual(a.label, b.label)) return false;
  if (a.group.section !== b.group.section) return false;
  if (dependsOnValue(a) || dependsOnValue(b)) return dependsOnValue(a) && dependsOnValue(b);
  const hasAnnotations = ({ group, drawn }: MarkedGroup) => hasWidget(group) || drawn.links.length > 0;
  const [tag, other] = [a.drawn.tag, b.drawn.tag];
  const isAlike =
    tag.type === other.type && tag.entries === other.entries && a.isPlain === b.isPlain && areEqual(a.value, b.value);
  return isAlike && !hasAnnotations(a) && !hasAnnotations(b);
}

function kidsOf(marks: readonly number[], annotations = ''): string {
  return marks.length === 1 && annotations === '' ? ` ${marks[0]}` : `[${marks.join(' ')}${annotations}]`;
}

function bodyOf({ type, entries }: Tag, parent: number, page: number, kids: string): string {
  return `<</S${type}/P ${parent} 0 R/Pg ${page} 0 R/K${kids}${entries}>>`;
}
