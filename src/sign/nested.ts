import type { Form, Item, Option } from '../form/model.js';

/** The buttons and signature items inside panes and tables, which are not among a page's items before evaluation. */
export function nestedSignatureItems(form: Form): Item[] {
  const found: Item[] = [];
  const visit = (element: Option, page: string, parent: string): void => {
    const { name: type, attributes, elements = [], source, start, end } = element;
    const tag = attributes?.sid ? `${parent}/${attributes.sid}` : parent;
    if (attributes?.sid && (type === 'button' || type === 'signature')) {
      const options = new Map(elements.map((option) => [option.name, option]));
      found.push({ page, tag, type, parent, options, source, start, end });
    } else for (const inner of elements) visit(inner, page, tag);
  };
  for (const item of form.xformsNamespaces ? form.pages.flatMap(({ items }) => items) : []) {
    if (item.type !== 'pane' && item.type !== 'table') continue;
    for (const option of item.options.values()) visit(option, item.page, item.tag);
  }
  return found;
}
