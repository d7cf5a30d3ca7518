/** Follows a form's wording into the document: the text of labels and buttons, and the built-in labels of other items. */

import { memoize } from '../base/memoize.js';
import type { Group, Sheet } from '../document.js';
import { differInValue, itemFilter } from '../form/item-filter.js';
import { traitsOf } from '../form/item-types.js';
import { builtInLabelOf } from '../form/labels.js';
import type { Form, Item, Page } from '../form/model.js';
import { isPrintVisible, isUnselected, shownValue } from '../form/options.js';
import { referenceTo } from '../form/references.js';
import { isInToolbar, sameElements } from '../layout/index.js';
import { toUnicode } from '../read/index.js';
import { isStartOf } from './drawn-text.js';
import type { Finding } from './findings.js';
import type { Obstacle } from './legibility.js';
import type { Opacities } from './opacities.js';
import type { SheetIndex } from './sheet-index.js';
import { isRepeated } from './trace.js';
import { expectedTextOf, hasNegativePosition, lettersOf, showsValues, withContainers } from './values.js';
import { drawnWordingOf, isValidFor, type Legibility, legibilityOf } from './wording-legibility.js';

type WordingFault = Obstacle | { readonly kind: 'absent' | 'not-drawn' | 'cut' | 'other-text' };

const FAULTS: Readonly<Record<WordingFault['kind'], string>> = {
  covered: 'is covered by',
  overprinted: 'is overprinted by',
  'background-colour': 'has the colour of its background',
  'off-sheet': 'runs off its sheet',
  'too-small': 'is too small to read',
  absent: 'lies off its page',
  'not-drawn': 'has no room, and is not printed',
  cut: 'is cut',
  'other-text': 'is not printed as it is written',
};

/** A label that shows a result has no wording: it is followed as a value. */
function wordingOf(item: Item): string {
  if (item.type === 'label') return showsValues(item) ? '' : shownValue(item);
  if (item.type === 'button') return shownValue(item);
  // A spacer's label only gives it its size.
  return item.type === 'spacer' ? '' : builtInLabelOf(item);
}

const itemsWithWording = itemFilter((item) => wordingOf(item).trim() !== '');

/** `indexes` are those of the page's sheets. `filled` are labels that data was filled into, which makes them values. */
export function unreadableWordingOn(
  page: Page,
  form: Form,
  indexes: readonly SheetIndex[],
  filled: readonly Item[],
  opacities: Opacities,
): Finding[] {
  const findings: Finding[] = [];
  const cache = cacheOf(page.positions);
  const items = itemsWithWording(page);
  const areBoxesSame = sameElements(cache.indexes, indexes);
  const isSame = areBoxesSame && items === cache.items && indexes.every(({ sheet }, at) => sheet === cache.sheets[at]);
  Object.assign(cache, { items, indexes, sheets: indexes.map(({ sheet }) => sheet) });
  cache.traced.length = areBoxesSame ? Math.min(cache.traced.length, items.length) : 0;
  for (let at = 0; at < items.length; at++) {
    const item = items[at] as Item;
    let traced = cache.traced[at];
    if (!traced || !hasSameWording(item, traced.item) || !(isSame || traced.pieces.every(isUnchanged)))
      traced = traceWording(form, item, indexes, opacities);
    cache.traced[at] = traced;
    const { fault, pieces } = traced;
    if (!fault || filled.includes(item) || (pieces.length === 0 && withContainers(form, item).some(isHidden))) continue;
    const other = 'by' in fault && fault.by ? ` ${fault.by.ref}` : '';
    const message = `the wording of ${referenceTo(item)} ${FAULTS[fault.kind]}${other}`;
    findings.push({ code: 'unreadable-wording', message, at: item, hint: 'render --outline shows the boxes' });
  }
  if (opacities.hasGuessed) cache.traced = [];
  return findings;
}

const hasSameWording = (a: Item, b: Item): boolean => a === b || (a.type === 'field' && differInValue(a, b));

const isHidden = memoize(
  (item: Item): boolean =>
    !isPrintVisible(item) || isUnselected(item) || isInToolbar(item) || hasNegativePosition(item),
);

interface TracedWording {
  readonly item: Item;
  readonly fault: WordingFault | undefined;
  /** An item that is split across sheets has several pieces. */
  readonly pieces: readonly { readonly index: SheetIndex; readonly legibility: Legibility }[];
}

/**
 * A result is cached until its wording, or a drawing that overlaps it, changes. The key is `positions`, which all
 * versions of a page share.
 */
const cacheOf = memoize((_: Page['positions']) => ({
  items: [] as readonly Item[],
  indexes: [] as readonly SheetIndex[],
  sheets: [] as readonly Sheet[],
  traced: [] as TracedWording[],
}));

const isUnchanged = ({ index, legibility }: TracedWording['pieces'][number]): boolean =>
  isValidFor(legibility, index.sheet);

function traceWording(form: Form, item: Item, indexes: readonly SheetIndex[], opacities: Opacities): TracedWording {
  const pieces = [];
  let drawn = '';
  let obstacle: Obstacle | undefined;
  let group: Group | undefined;
  for (const index of indexes) {
    const piece = index.find(item);
    if (!piece) continue;
    const legibility = legibilityOf(piece, opacities);
    pieces.push({ index, legibility });
    obstacle ??= legibility.obstacle;
    group = piece.sheet.groups[piece.at] as Group;
    drawn += drawnWordingOf(group);
    if (isRepeated(group)) break;
  }
  if (!group) return { item, fault: { kind: 'absent' }, pieces };
  // Forms put one label over another to change its look. The upper one is checked separately.
  if (obstacle?.kind === 'covered' && obstacle.by && drawnWordingOf(obstacle.by) === drawn) obstacle = undefined;
  return { item, fault: differenceOf(form, item, drawn, group) ?? obstacle, pieces };
}

function differenceOf(form: Form, item: Item, drawn: string, group: Group): WordingFault | undefined {
  const isOwnText = traitsOf(item.type).isWording;
  const written = isOwnText ? expectedTextOf(form, item) : builtInLabelOf(item);
  if (drawn === written || written.trim() === '') return undefined;
  if (drawn === '')
    return isOwnText && group.drawings.some(({ kind }) => kind === 'image') ? undefined : { kind: 'not-drawn' };
  const letters = lettersOf(drawn);
  const wanted = lettersOf(toUnicode(written, isOwnText ? group.symbolFont : group.labelSymbolFont));
  // A button that has signed shows its signer.
  if (letters === wanted || item.options.has('signature')) return undefined;
  return { kind: isStartOf(wanted, letters) ? 'cut' : 'other-text' };
}
