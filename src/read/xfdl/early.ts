import { isStandardType } from '../../form/item-types.js';
import { GLOBAL } from '../../form/model.js';
import { elementOf } from '../../form/options.js';
import type { Element, XmlTree } from './xml.js';

/**
 * Converts XFDL 4 and 5 to the structure of XFDL 6. In those versions the global options are direct children of the
 * form or page, and a computed option holds its last result in `cval` and its expression in `compute`.
 */
export function modernize({ root, computes }: XmlTree): void {
  const visit = (element: Element): void => {
    const expression = elementOf(element, 'compute');
    const result = elementOf(element, 'cval');
    if (expression) computes.set(element, expression.literal);
    if (expression || result) [element.literal, element.elements] = [result?.literal ?? '', result?.elements];
    else if (element.attributes?.content === 'array' && !element.elements) element.literal = element.literal.trim();
    element.elements?.forEach(visit);
  };
  visit(root);

  const pages = root.elements?.filter(({ name }) => name === 'page') ?? [];
  for (const page of pages) {
    if (elementOf(page, GLOBAL)) continue;
    const content = page.elements ?? [];
    const settings = content.filter((element) => !isItem(element));
    page.elements = [{ ...page, name: GLOBAL, elements: settings }, ...content.filter(isItem)];
  }
  if (elementOf(root, 'globalpage')) return;
  const settings = { ...root, name: GLOBAL, elements: root.elements?.filter(({ name }) => name !== 'page') };
  root.elements = [{ ...root, name: 'globalpage', elements: [elementOf(root, GLOBAL) ?? settings] }, ...pages];
}

/**
 * An item has a `sid`. One without is still distinguished from an option, such as a page's `label`, by its children.
 */
function isItem({ name, attributes, elements }: Element): boolean {
  return attributes?.sid !== undefined || (!!elements && isStandardType(name));
}
