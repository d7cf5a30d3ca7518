/**
 * Tells the files that came with a form from those that someone enclosed. A file does not say who put it there, so a
 * doubtful one counts as enclosed.
 */
import { attempt } from '../base/attempt.js';
import { memoize } from '../base/memoize.js';
import { itemFilter } from './item-filter.js';
import { traitsOf } from './item-types.js';
import { mimedataOf } from './mimedata.js';
import type { Form, Item } from './model.js';
import { keyword, listOf, optionText } from './options.js';
import { resolveItem } from './references.js';

/** Colour profiles, fonts, code, schemas and style sheets. */
const SUPPORT_NAME = /\.(icc|icm|ttf|otf|jar|class|ifx|js|css|xsd|xslt?|dtd|wsdl|properties)$/i;
const SUPPORT_TYPE = /^font\/|iccprofile|java-?(archive|script)|[/-]jar\b|^text\/css/i;
/** PNG, JPEG, GIF, BMP and TIFF, in base64. */
const PICTURE_START = /^\s*(iVBORw0K|\/9j\/|R0lGOD|Qk.{6}AAAA|SUkqA|TU0AK)/;
const HELP = /help|instruction|guide|read ?me|hilfe|anleitung|ayuda|ajuda|instru[cç][cõ]|справк|инструкц/iu;

const actionsOn = itemFilter(
  (item) => traitsOf(item.type).hasTask && (item.options.has('data') || item.options.has('datagroup')),
  { ignoresValue: true },
);

const lastPart = (reference: string): string => reference.trim().replace(/^.*\./, '');
export const folderOf = (data: Item): string => lastPart(optionText(data, 'datagroup'));

/** The buttons, actions and cells that name this data item or its folder. */
export function actionsFor(form: Form, data: Item): Item[] {
  const folder = folderOf(data);
  return form.pages
    .flatMap((page) => actionsOn(page))
    .filter(
      (action) =>
        resolveItem(form, action.page, optionText(action, 'data').trim()) === data ||
        (folder !== '' && listOf(action.options.get('datagroup')).some((name) => lastPart(name) === folder)),
    );
}

const isComputed = ({ options }: Item, name: string): boolean => {
  const option = options.get(name);
  return !!option && [option, ...(option.elements ?? [])].some(({ compute }) => compute);
};

/** An ICC profile has `acsp` at byte 36, whatever it is called. */
const isSupportFile = memoize(
  (data: Item): boolean =>
    SUPPORT_NAME.test(optionText(data, 'filename').trim()) ||
    SUPPORT_TYPE.test(optionText(data, 'mimetype')) ||
    attempt(() => mimedataOf(data).toString('latin1', 36, 40)) === 'acsp',
);

const isPicture = (data: Item): boolean =>
  /^\s*image\//i.test(optionText(data, 'mimetype')) || PICTURE_START.test(optionText(data, 'mimedata'));

export function isDesignerFile(form: Form, data: Item): boolean {
  const actions = actionsFor(form, data);
  if (actions.some((action) => keyword(action, 'type') !== 'display' || isComputed(action, 'type'))) return false;
  // A button that computes where it encloses may have pointed here earlier.
  const mayHaveEnclosed = (action: Item) =>
    keyword(action, 'type') === 'enclose' && (isComputed(action, 'data') || isComputed(action, 'datagroup'));
  if (form.pages.some((page) => actionsOn(page).some(mayHaveEnclosed))) return false;
  if (actions.length === 0) return folderOf(data) === '' && (isPicture(data) || isSupportFile(data));
  // The form can only show it. A server may have put a record's own document there, so it must also look like help.
  const captions = actions.flatMap((action) => [action.tag, optionText(action, 'value')]);
  return captions.some((words) => HELP.test(words));
}
