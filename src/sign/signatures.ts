import { memoize } from '../base/memoize.js';
import type { Form, Item } from '../form/model.js';
import { keyword, optionText } from '../form/options.js';
import { resolveItem, sidOf } from '../form/references.js';
import { Coverage } from './filters.js';
import { nestedSignatureItems } from './nested.js';

/** A signature item, or a button that names a signer without one. */
export type Signature =
  | { readonly item: Item; readonly button: Item | undefined; readonly coverage: Coverage }
  | { readonly item: undefined; readonly button: Item; readonly coverage: undefined };

export function isSignatureButton(item: Item): boolean {
  return item.type === 'button' && keyword(item, 'type') === 'signature';
}

/** The signatures of a form as it was read, in the order of the file. */
export const signaturesOf = memoize((form: Form): readonly Signature[] => {
  const nested = nestedSignatureItems(form);
  const items = form.pages
    .flatMap((page) => page.items.filter(({ type }) => type === 'signature' || type === 'button'))
    .concat(nested);
  const buttons = items.filter(isSignatureButton);
  const linked = (item: Item) => {
    const reference = optionText(item, 'signature').trim();
    const sid = reference.split('.').at(-1);
    return (
      resolveItem(form, item.page, reference) ?? nested.find((each) => each.page === item.page && sidOf(each) === sid)
    );
  };
  const signatures: Signature[] = items
    // Templates contain empty signature items, which are not signatures.
    .filter(
      (item) => item.type === 'signature' && `${optionText(item, 'mimedata')}${optionText(item, 'signer')}`.trim(),
    )
    .map((item) => {
      // The signature item's reference to its button is signed, so it takes precedence over a button's reference to it.
      const named = linked(item);
      const button = named?.type === 'button' ? named : buttons.find((each) => linked(each) === item);
      return { item, button, coverage: new Coverage(form, item) };
    });
  for (const button of buttons) {
    if (optionText(button, 'signer').trim() === '' || signatures.some((each) => each.button === button)) continue;
    signatures.push({ item: undefined, button, coverage: undefined });
  }
  return signatures;
});

/**
 * Returns a function that finds the signature item, valid or not, that covers an option. Such an option keeps its
 * stored result, and cannot be filled. Undefined for a form without signatures.
 */
export function signedOptions(form: Form): ((item: Item, option: string) => Item | undefined) | undefined {
  const signatures = signaturesOf(form).filter((signature) => signature.item !== undefined);
  if (signatures.length === 0) return undefined;
  return (item, option) =>
    signatures.find(({ coverage }) => coverage.isOwn(item) || coverage.result(item, option))?.item;
}
