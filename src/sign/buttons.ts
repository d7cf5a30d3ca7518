import { fatal, quote, type Report } from '../base/messages.js';
import { didYouMean } from '../base/suggest.js';
import { type Form, GLOBAL, type Item } from '../form/model.js';
import { hasCompute, keyword, optionText, textOf } from '../form/options.js';
import { allItems, findItem, findPage, referenceTo } from '../form/references.js';
import { Coverage, FILTER_OPTIONS, modeOf } from './filters.js';
import { parameterOf } from './sign-format.js';
import { isSignatureButton, signaturesOf, signedOptions } from './signatures.js';

/** The signature button that `reference` names. */
export function buttonNamed(form: Form, reference: string, report: Report): Item {
  const buttons = allItems(form).filter(isSignatureButton);
  const [button, another] = buttons.filter((each) => each.tag === reference || referenceTo(each) === reference);
  if (!button) {
    const names = buttons.map(referenceTo);
    const hint = buttons.length === 0 ? 'the form has no button of type "signature"' : `choose ${names.join(', ')}`;
    throw fatal('no-signature-button', `${quote(reference)} is no signature button`, {
      hint: didYouMean(reference, [...names, ...buttons.map(({ tag }) => tag)]) ?? hint,
    });
  }
  if (another) {
    report.warning('ambiguous-name', `several pages have a button ${reference}; ${referenceTo(button)} is used`);
  }
  return button;
}

/** As `buttonNamed`, provided that the button can still be signed. */
export function findButton(form: Form, reference: string, report: Report): Item {
  const button = buttonNamed(form, reference, report);
  const name = referenceTo(button);
  if (signaturesOf(form).some((signature) => signature.item && signature.button === button)) {
    throw fatal('already-signed', `${name} is already signed`, {
      at: button,
      hint: 'its signer can delete the signature with --remove',
    });
  }
  const covering = signedOptions(form)?.(button, 'signer');
  if (covering) {
    throw fatal('signed-value', `${name} cannot be signed: the signature ${referenceTo(covering)} covers it`, {
      at: button,
      hint: "an earlier signature's filters must omit every later signature button and its signature item",
    });
  }
  return button;
}

/** Where the button's signature item goes. `placeholder` is an empty one that a template holds there. */
export function placeOfSignature(form: Form, button: Item): { page: string; tag: string; placeholder?: Item } {
  const at = button.options.get('signature') ?? button;
  const written = optionText(button, 'signature').trim();
  const [, page = button.page, tag] = /^(?:([^.]+)\.)?([\p{L}_][\p{L}\p{N}_$]*)$/u.exec(written) ?? [];
  if (!tag || tag === GLOBAL || !findPage(form, page)?.items.length) {
    throw fatal('cannot-sign', `${referenceTo(button)} does not name its signature item`, {
      at,
      hint: 'set its signature option to a tag that no item has yet',
    });
  }
  const placeholder = findItem(form, page, tag);
  if (
    placeholder &&
    (placeholder.type !== 'signature' || signaturesOf(form).some(({ item }) => item === placeholder))
  ) {
    throw fatal('already-signed', `${referenceTo(button)} cannot be signed: ${page}.${tag} exists already`, { at });
  }
  return { page, tag, placeholder };
}

export function checkButton(button: Item, report: Report): void {
  const name = referenceTo(button);
  for (const filter of FILTER_OPTIONS) {
    const at = button.options.get(filter);
    if (textOf(at).trim() === '' || modeOf(at)) continue;
    throw fatal('signature-filter', `${name}.${filter} must start with "keep" or "omit"`, { at });
  }
  if (keyword(button, 'active') === 'off') {
    report.warning('inactive-button', `${name} is inactive: the form does not take itself to be ready for signing`, {
      at: button,
    });
  }
}

/** Whether the button's `signformat` asks to leave out the results of computes, and it signs any. */
export function omitsResults(form: Form, button: Item): boolean {
  const asked = parameterOf(optionText(button, 'signformat'), 'cval')?.toLowerCase() === 'off';
  if (!asked) return false;
  const options = new Map([...button.options].filter(([name]) => name !== 'signature'));
  const coverage = new Coverage(form, { ...button, type: 'signature', options });
  return allItems(form).some((item) =>
    [...item.options].some(([name, option]) => hasCompute(option) && coverage.option(item, name)),
  );
}
