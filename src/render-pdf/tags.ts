import { say, type Words } from '../base/words.js';
import type { Group, Section } from '../document.js';
import type { TableCell, TablePart } from '../layout/index.js';
import { LONGEST_STRING, textString } from './syntax.js';

/** A structure element without its place in the tree. */
export interface Tag {
  readonly type: `/H${number}` | '/P' | '/Figure' | '/Form' | '/Link' | '/Sect' | '/Table' | '/TR' | '/TH' | '/TD';
  readonly entries: string;
}

export const PARAGRAPH: Tag = { type: '/P', entries: '' };
export const LINK: Tag = { type: '/Link', entries: '' };
export const WIDGET: Tag = { type: '/Form', entries: '' };
export const ROW: Tag = { type: '/TR', entries: '' };
const CELL: Tag = { type: '/TD', entries: '' };

/** The title of an element whose text was recognised in a picture. */
const RECOGNISED = '/T(Recognised text)';

export function cellTag({ headsRow, rowSpan, columnSpan }: TableCell, headsColumn: boolean): Tag {
  const scope = headsColumn ? '/Scope/Column' : headsRow ? '/Scope/Row' : '';
  const attributes =
    scope + (rowSpan > 1 ? `/RowSpan ${rowSpan}` : '') + (columnSpan > 1 ? `/ColSpan ${columnSpan}` : '');
  return attributes ? { type: scope ? '/TH' : '/TD', entries: `/A<</O/Table${attributes}>>` } : CELL;
}

/** The header of a column whose heading is not printed on this sheet, as where a table continues. */
export function unprintedHeaderTag(column: string): Tag {
  const alt = column && `/Alt${textString(column.slice(0, LONGEST_STRING))}`;
  return { type: '/TH', entries: `/A<</O/Table/Scope/Column>>${alt}` };
}

export function sectionTag({ name }: Section): Tag {
  return { type: '/Sect', entries: `/T${textString(name)}` };
}

export function tableTag({ table }: TablePart): Tag {
  return { type: '/Table', entries: `/T${textString(table.name)}` };
}

interface Contents {
  readonly hasText: boolean;
  readonly hasLabel: boolean;
  readonly hasLink: boolean;
}

/** The structure tag for an item's value. Its built-in label is a separate paragraph just before it. */
export function tagOf(group: Group, { hasText, hasLabel, hasLink }: Contents, words: Words | undefined): Tag {
  const { role, name, value } = group;
  // A screen reader has just read a printed name. Any other name must be spoken with the value.
  const unspoken = hasLabel || group.namedBy !== undefined || name === value ? '' : (group.shortName ?? name);
  // Where the caption replaced the author's text as the name, that text becomes the description.
  const aside = group.shownDescription === undefined ? '' : group.description.slice(0, LONGEST_STRING);
  if (role === 'check' || role === 'radio') {
    const state = say(words, `${group.checked ? '' : 'not '}${role === 'check' ? 'checked' : 'selected'}`);
    const attributes = `/Role/${role === 'check' ? 'cb' : 'rb'}/checked/${group.checked ? 'on' : 'off'}`;
    return printField(attributes, aside || (unspoken ? '' : name), unspoken ? `${unspoken}: ${state}` : state);
  }
  if (role === 'image' || !hasText) {
    return { type: '/Figure', entries: `/Alt${textString(spokenName(group))}` };
  }
  if (hasLink) return LINK;
  if (role === 'button') return printField('/Role/pb', name, '');
  if (role === 'field' || role === 'choice') {
    // Alternative text replaces the content, so it must hold exactly the part of the value that is on this sheet.
    const spoken = unspoken && `${unspoken}: ${textOnSheet(group)}`;
    const fits = spoken !== '' && spoken.length <= LONGEST_STRING;
    return fits ? printField('/Role/tv', aside, spoken) : printField('/Role/tv', (!unspoken && aside) || name, '');
  }
  const entries = group.recognised ? RECOGNISED : '';
  if (role === 'heading') return { type: `/H${group.headingLevel ?? 1}`, entries };
  return entries ? { type: '/P', entries } : PARAGRAPH;
}

/** The text that a screen reader speaks for a group. Never empty. */
export function spokenName({ name, description, value, ref }: Group): string {
  return name.trim() || description.trim() || value.trim() || ref;
}

function textOnSheet({ drawings }: Group): string {
  return drawings
    .map((line) => (line.kind === 'text' && line.part === 'value' ? line.text + line.joiner : ''))
    .join('');
}

/** ISO 32000-1, 14.8.5.6: a field of a form that is not interactive. */
function printField(attributes: string, name: string, alternative: string): Tag {
  const description = name && `/Desc${textString(name)}`;
  const alt = alternative && `/Alt${textString(alternative)}`;
  return { type: '/Form', entries: `/A<</O/PrintField${attributes}${description}>>${alt}` };
}
