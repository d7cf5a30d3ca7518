/** Follows a form's wording into the document: the text of labels and buttons, and the built-in labels of other items. */
import type { Group } from '../document.js';
import { itemFilter } from '../form/item-filter.js';
import { builtInLabelOf } from '../form/labels.js';
import type { Form, Item, Page } from '../form/model.js';
import { isPrintVisible, isUnselected, mayBeRichText, optionText, shownValue } from '../form/options.js';
import { referenceTo } from '../form/references.js';
import { isInToolbar } from '../layout/index.js';
import type { Finding } from './findings.js';
import type { GroupOnSheet, Obstacle } from './legibility.js';
import type { Opacities } from './opacities.js';
import type { SheetIndex } from './sheet-index.js';
import { lettersOf, showsValues, withContainers } from './values.js';
import { drawnWordingOf, obstacleToWording } from './wording-legibility.js';

type Fault = Obstacle | { readonly kind: 'absent' | 'not-drawn' | 'cut' | 'changed' };

const FAULTS: Readonly<Record<Fault['kind'], string>> = {
  covered: 'is covered by',
  overprinted: 'is overprinted by',
  'background-colour': 'has the colour of its background',
  'off-sheet': 'runs off its sheet',
  'too-small': 'is too small to read',
  absent: 'lies off its page',
  'not-drawn': 'has no room, and is not printed',
  cut: 'is cut',
  changed: 'is not printed as it is written',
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
  for (const item of itemsWithWording(page)) {
    const pieces: GroupOnSheet[] = [];
    for (const index of indexes) {
      const piece = index.find(item);
      if (piece) pieces.push(piece);
    }
    const fault = pieces.length > 0 ? faultOf(item, pieces, opacities) : absenceOf(item, form);
    if (!fault || filled.includes(item)) continue;
    const other = 'by' in fault && fault.by ? ` ${fault.by.ref}` : '';
    const message = `the wording of ${referenceTo(item)} ${FAULTS[fault.kind]}${other}`;
    findings.push({ code: 'unreadable-wording', message, at: item, hint: 'render --outline shows the boxes' });
  }
  return findings;
}

const isParked = (item: Item): boolean => /(^|,)\s*-\d/.test(optionText(item, 'itemlocation'));

function absenceOf(item: Item, form: Form): Fault | undefined {
  const isHidden = (each: Item): boolean =>
    !isPrintVisible(each) || isUnselected(each) || isInToolbar(each) || isParked(each);
  return withContainers(form, item).some(isHidden) ? undefined : { kind: 'absent' };
}

function faultOf(item: Item, pieces: readonly GroupOnSheet[], opacities: Opacities): Fault | undefined {
  let drawn = '';
  let obstacle: Obstacle | undefined;
  let group: Group | undefined;
  for (const piece of pieces) {
    group = piece.sheet.groups[piece.at] as Group;
    drawn += drawnWordingOf(group);
    obstacle ??= obstacleToWording(piece, opacities);
    // A table's heading is repeated, not cut.
    if (group.cells?.[0]?.row === 0 && !group.cells[0].table.ruled) break;
  }
  // Forms lay one label over another to change its look. The upper one is judged for itself.
  if (obstacle?.kind === 'covered' && obstacle.by && drawnWordingOf(obstacle.by) === drawn) obstacle = undefined;
  const written = wordingOf(item);
  if (drawn === written || lettersOf(drawn) === lettersOf(written)) return obstacle;
  if (drawn === '') return group?.drawings.some(({ kind }) => kind === 'image') ? undefined : { kind: 'not-drawn' };
  // A signed button shows its signer, and rich text its words without the markup.
  if (item.options.has('signature') || mayBeRichText(item)) return obstacle;
  return { kind: drawn.includes('…') ? 'cut' : 'changed' };
}
