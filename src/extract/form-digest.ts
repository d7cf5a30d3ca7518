import { createHash, hash } from 'node:crypto';
import { memoize } from '../base/memoize.js';
import { typeNameOf } from '../form/item-types.js';
import type { Form, Item, Option } from '../form/model.js';
import { MovedOptions } from '../form/moved-options.js';
import { optionText } from '../form/options.js';
import { allItems, resolveNear } from '../form/references.js';

/** These hold an instance's data, which reaches the print only through the options of items. */
const DATA_MODELS: ReadonlySet<string> = new Set(['xmlmodel', 'xformsmodels']);

function contentOf({ name, literal, elements, attributes, compute }: Option): unknown[] {
  return [name, elements?.map(contentOf) ?? literal, attributes, compute !== undefined];
}

/** Memoized, because saved copies of one form share the option maps of their unchanged items. */
const digestOfOptions = memoize((options: Item['options']): string => {
  const contents = [...options.values()].filter(({ name }) => !DATA_MODELS.has(name)).map(contentOf);
  return hash('sha256', JSON.stringify(contents), 'base64');
});

/**
 * The same for two settled forms only if layout gives their items the same order and captions. It takes in everything
 * but what is known not to count: data models, signatures, and enclosures that no item shows.
 */
export function digestOfForm(form: Form): string {
  const { language, version, locale, conventions, pages } = form;
  const items = allItems(form);
  const pictures = new Set([
    ...items.map((item) => item.options.has('image') && resolveNear(form, item, optionText(item, 'image').trim())),
    ...pages.map(({ picture }) => picture?.data),
  ]);
  const sheets = pages.map(({ picture }) => picture && [picture.width, picture.height]);
  const sum = createHash('sha256').update(JSON.stringify([language, version, locale, conventions, sheets]));
  for (const item of new Set([...items, ...pages.flatMap(({ picture }) => picture?.data ?? [])])) {
    const { page, tag, type, writtenType, parent, formatted, options } = item;
    if (type === 'signature' || (type === 'data' && !pictures.has(item))) continue;
    const content = digestOfOptions(MovedOptions.originalsOf(options));
    // PDFs store the digest, so what goes into it must not change.
    const alias = writtenType === 'richtext' ? writtenType : undefined;
    sum.update(JSON.stringify([page, tag, typeNameOf(item), alias, parent, formatted, content]));
  }
  return sum.digest('hex');
}
