import { quote } from '../../base/messages.js';
import type { Box, Link, Picture } from '../../document.js';
import { countOfChoices, printedTextOfCell, printedTextOfChoice } from '../../form/choice-text.js';
import { cellsOf, selectedCells } from '../../form/groups.js';
import { traitsOf } from '../../form/item-types.js';
import { builtInLabelOf } from '../../form/labels.js';
import type { Form, Item } from '../../form/model.js';
import { isSwitch, keyword, listOf, optionText, shownValue, switchState } from '../../form/options.js';
import { referenceTo, resolveNear } from '../../form/references.js';
import type { Images } from '../images.js';
import type { FontCatalog } from '../text/catalog.js';
import type { OptionReader } from './option-reader.js';
import { isDefaultName } from './placeholders.js';

/** What a signature button shows once its signature has been verified. */
export interface SignatureFace {
  readonly text: string;
  /** Whether the signature covers the button's picture, which then replaces the text. */
  readonly showsPicture: boolean;
}

/** What an item displays. Some of it comes from other items, such as cells, help and image data. */
export interface ItemContent {
  readonly text: string;
  /** Its built-in label. */
  readonly label: string;
  readonly help: string;
  readonly isSigned: boolean;
  readonly picture: Picture | undefined;
  /** The text of each cell of a list, popup or combobox. */
  readonly choices: readonly string[];
  /** The positions of the selected ones, in order. */
  readonly selected: readonly number[];
  readonly link: Link['target'] | undefined;
}

/** What an item is laid out with, besides its own options and its page's style. */
export interface LayoutContext {
  readonly form: Form;
  readonly fonts: FontCatalog;
  readonly images: Images;
  readonly signatures: ReadonlyMap<string, SignatureFace> | undefined;
  /** Called with a page's extent before its items are drawn. It may throw to reject the page. */
  readonly checkExtent?: (extent: Box) => void;
}

const NONE: readonly never[] = [];

/** Whether the item's content can change while the item itself does not. */
export function showsOtherItems({ options, type }: Item): boolean {
  return traitsOf(type).hasCells || options.has('help') || options.has('image') || options.has('signature');
}

export function helpOf(form: Form, item: Item): Item | undefined {
  return item.options.has('help') ? resolveNear(form, item, optionText(item, 'help').trim()) : undefined;
}

export function contentOf(reader: OptionReader, { form, images, signatures }: LayoutContext): ItemContent {
  const { item } = reader;
  const traits = traitsOf(item.type);
  const help = helpOf(form, item);
  const signature = signatures?.get(referenceTo(item));
  // The stored picture of a signature is shown only if the signature is valid.
  const picture =
    signature?.showsPicture === false ? undefined : images.pictureOf(form, reader, signature !== undefined);
  const own = traits.printsValue ? shownValue(item) : '';
  const written = signature?.text ?? own;
  const suppressesText = /^(true|on|1)$/i.test(item.options.get('imagemode')?.attributes?.suppresstext ?? '');
  const isReplaced =
    picture !== undefined &&
    (signature !== undefined || form.conventions.imageReplacesText || suppressesText || isDefaultName(item, own));
  const content = {
    text: isReplaced ? '' : written,
    isSigned: signature !== undefined,
    label: builtInLabelOf(item),
    // Text that a picture replaces becomes its alternative text.
    help: (isReplaced && !isDefaultName(item, written) && written) || (help ? optionText(help, 'value') : ''),
    picture,
    choices: NONE,
    selected: NONE,
    link: item.type === 'button' ? linkOf(item) : undefined,
  };
  if (isSwitch(item) && switchState(optionText(item, 'value')) === undefined) {
    const text = ` holds ${quote(shownValue(item))}, which is neither on nor off; it is printed as off`;
    reader.note('warning', 'bad-setting', text);
  }
  if (traits.input === 'cell') return { ...content, ...choiceOf(reader, form) };
  return traits.hasCells ? { ...content, choices: cellsOf(form, item).map(shownValue) } : content;
}

function choiceOf(reader: OptionReader, form: Form): Pick<ItemContent, 'text' | 'choices' | 'selected'> {
  const { item } = reader;
  const cells = cellsOf(form, item);
  const choices = cells.map((cell) => (item.type === 'list' ? printedTextOfCell(item, cell) : shownValue(cell)));
  const value = optionText(item, 'value').trim();
  if (value === '') return { text: item.type === 'popup' ? optionText(item, 'label') : '', choices, selected: NONE };

  const chosen = selectedCells(form, item);
  const count = countOfChoices(item);
  const isKnown = chosen.length === count;
  if (!isKnown) {
    const fault = count === 1 ? 'which is none of its cells' : 'not all of which are among its cells';
    reader.note('warning', 'unknown-choice', ` holds ${quote(value)}, ${fault}; it is printed as it is`);
  } else if (chosen.some((cell) => !cells.includes(cell))) {
    reader.note('error', 'foreign-cell', ` holds ${quote(value)}, a cell of another group, whose text is printed`);
  }
  const text = isKnown ? printedTextOfChoice(item, chosen) : value;
  const selected = chosen.map((cell) => cells.indexOf(cell)).sort((a, b) => a - b);
  return isKnown && selected[0] !== -1
    ? { text, choices, selected }
    : { text, choices: [text, ...choices], selected: [0] };
}

function linkOf(button: Item): Link['target'] | undefined {
  const [url = ''] = listOf(button.options.get('url'));
  const type = keyword(button, 'type') || 'link';
  const opens = type === 'link' || type === 'replace';
  if ((opens || type === 'pagedone') && url.startsWith('#')) return { page: url.slice(1).split('.')[0] ?? '' };
  return opens && /^(https?|mailto):/i.test(url) && URL.canParse(url) ? { url: new URL(url).href } : undefined;
}
