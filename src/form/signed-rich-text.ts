/**
 * A signature made by formpress lists the items whose `rtf` was printed instead of their `value`. For any other item
 * the signer saw the `value`, so rich text that differs from it is out of date.
 */
import type { Form, Item, SettledForm } from './model.js';
import { optionText } from './options.js';
import { allItems, referenceTo } from './references.js';

/** The end of a new signature's `signformat`. */
export function richTextParameter(form: SettledForm): string {
  const items = allItems(form).filter(({ options, formatted }) => options.has('rtf') && formatted !== undefined);
  return items.length > 0 ? `;richtext=${items.map(referenceTo).join(',')}` : '';
}

export function wasSignedWithValue(form: Form, item: Item): boolean {
  return allItems(form).some((signature) => {
    const signformat = signature.type === 'signature' ? optionText(signature, 'signformat') : '';
    const listed = /;richtext=([^;]*)/.exec(signformat)?.[1]?.split(',');
    return signformat.includes(';engine=formpress;') && !listed?.includes(referenceTo(item));
  });
}
