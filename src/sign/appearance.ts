import { selectedCell } from '../form/groups.js';
import { isSimpleInputType, traitsOf, typeNameOf } from '../form/item-types.js';
import { type Form, type Item, type Setting, type SettledForm, XFORMS_NAMESPACE } from '../form/model.js';
import { givenOption, optionText, textOf } from '../form/options.js';
import { findItem, findPage, referenceTo, resolveItem } from '../form/references.js';
import { prefixOf } from '../read/index.js';
import type { Coverage } from './filters.js';
import type { Signature } from './signatures.js';
import { dataSignedBy } from './signed-instances.js';

/** The options that items inherit from their page or the form. */
const INHERITED = (
  'bgcolor bordercolor fontcolor fontinfo labelbgcolor labelfontcolor labelfontinfo ' +
  'printbgcolor printfontcolor printlabelbgcolor printlabelfontcolor'
).split(' ');

const LOOKS: ReadonlySet<string> = new Set([
  ...INHERITED,
  ...'active editstate format image imagemode itemlocation justify label linespacing printvisible rtf'.split(' '),
  ...'display layoutflow orientation scrollhoriz scrollvert size suppresslabel thickness visible'.split(' '),
]);

/** Whether the signature covers the item's value or its image. */
export function signsContent(coverage: Coverage, item: Item): boolean {
  return coverage.option(item, 'value') || (item.options.has('image') && coverage.option(item, 'image'));
}

/** True when the form has something to show or enclose besides its buttons, and the signature covers none of it. */
export function signsNoValue(form: Form, coverage: Coverage): boolean {
  const contents = form.pages.flatMap(({ items }) =>
    items.flatMap((item) => {
      const option = item.type === 'data' ? 'mimedata' : 'value';
      const holdsOne = item.options.has(option) || isSimpleInputType(item.type) || hasControl(form, item);
      return holdsOne && item.type !== 'button' && item.type !== 'signature' ? { item, option } : [];
    }),
  );
  const isSigned = ({ item, option }: (typeof contents)[number]) => coverage.option(item, option);
  const signsData = form.global.options.has('xformsmodels') && coverage.option(form.global, 'xformsmodels');
  return contents.length > 0 && !contents.some(isSigned) && !signsData;
}

/** Whether the signature covers each picture that its button could show, and the button's choice of it. */
export function signsPicture(form: Form, { button, coverage }: Signature): boolean {
  if (!button || !coverage) return false;
  return ['image', 'signatureimage'].every((name) => {
    const data = resolveItem(form, button.page, optionText(button, name).trim());
    return !data || (coverage.option(button, name) && coverage.option(data, 'mimedata'));
  });
}

/** The unsigned options, as `PAGE.ITEM.OPTION`, that decide how signed content looks or where it lies. */
export function unsignedLooks(form: Form, coverage: Coverage): string[] {
  const found = new Set<string>();
  const need = (item: Item | undefined, name: string): void => {
    if (item && givenOption(item, name) && !coverage.result(item, name)) found.add(`${referenceTo(item)}.${name}`);
  };
  for (const item of signedItems(form, coverage)) {
    const page = findPage(form, item.page)?.global;
    const picture = findPage(form, item.page)?.picture?.data;
    if (picture && !coverage.item(picture)) found.add(`${item.page}.${typeNameOf(picture)}`);
    for (const name of item.options.keys()) if (LOOKS.has(name)) need(item, name);
    for (const name of INHERITED) {
      if (!givenOption(item, name)) need(givenOption(page, name) ? page : form.global, name);
    }
    need(resolveItem(form, item.page, optionText(item, 'image').trim()), 'mimedata');
    if (traitsOf(item.type).input === 'cell') {
      for (const name of ['value', 'label']) need(selectedCell(form, item), name);
    }
    for (const word of literalsIn(item.options.get('itemlocation'))) {
      for (const name of ['itemlocation', 'size']) need(findItem(form, item.page, word), name);
    }
  }
  return [...found];
}

/** The items whose signed value is not the one shown: an unsigned radio or binding has overruled it. */
export function overruledValues(form: Form, settled: Form, coverage: Coverage): string[] {
  const shown = (item: Item | undefined) => (item ? optionText(item, 'value') : '');
  return signedItems(form, coverage)
    .filter((item) => coverage.result(item, 'value') && findItem(form, item.page, item.tag) === item)
    .filter((item) => shown(item) !== '' || !hasControl(form, item))
    .filter((item) => {
      const [signed, now] = [shown(item), shown(findItem(settled, item.page, item.tag))];
      return item.type === 'radio' ? signed.toLowerCase() === 'on' && now.toLowerCase() !== 'on' : signed !== now;
    })
    .map(referenceTo);
}

/** An item with an XForms control has its value in an instance, which `unsignedData` checks. */
function hasControl({ xformsNamespaces }: Form, { options }: Item): boolean {
  return [...options.keys()].some((name) => xformsNamespaces?.get(prefixOf(name)) === XFORMS_NAMESPACE);
}

/** The signed items that show instance data which is not signed. */
export function unsignedData(form: Form, settled: SettledForm, signature: Item, coverage: Coverage): string[] {
  if (!settled.instances) return [];
  const isSigned = dataSignedBy(form, signature, coverage);
  return settled.instances
    .bound()
    .filter(({ top, element, attribute }) => coverage.item(top) && !isSigned(element, attribute))
    .map(({ item }) => referenceTo(item));
}

function signedItems(form: Form, coverage: Coverage): Item[] {
  const isShown = ({ type }: Item) => traitsOf(type).shape !== 'none';
  return form.pages.flatMap(({ items }) => items.filter((item) => isShown(item) && signsContent(coverage, item)));
}

function literalsIn(setting: Setting | undefined): string[] {
  return setting?.elements ? setting.elements.flatMap(literalsIn) : [textOf(setting).trim()];
}
