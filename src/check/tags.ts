/** Checks tags and other names against sections 2.5a to 2.5c of the UFDL specification. */

import { quote } from '../base/messages.js';
import { traitsOf, typeNamed, typeNameOf } from '../form/item-types.js';
import { type Form, GLOBAL, type Item, isCustomName } from '../form/model.js';
import { nameSet, standardOptions } from '../form/option-names.js';
import { listOf } from '../form/options.js';
import { allItems, referenceTo, sidOf } from '../form/references.js';
import { type Fault, faultIn, severityIn } from './summary.js';

const IDENTIFIER = {
  ufdl: { pattern: /^[A-Za-z][\w$]*$/, hint: 'start with a letter from A to Z; then use those, digits, _ and $' },
  xfdl: { pattern: /^[\p{L}_][\p{L}\p{M}\p{N}_$]*$/u, hint: 'start with a letter; then use letters, digits, _ and $' },
} as const;

const RELATIVE_TAGS = nameSet('itemprevious itemnext itemfirst itemlast pageprevious pagenext pagefirst pagelast');
const VARIABLE_NAMES = nameSet('copies dialog length message orientation pages presentation range template');
/** The reader reports items with these tags. */
const KEYWORDS = nameSet(`${GLOBAL} page new`);

export function* tagFaults(form: Form): Generator<Fault> {
  for (const page of form.pages) {
    yield* faultsOfTag(form, page.tag, `the page ${page.tag}`, page);
    for (const item of page.items) {
      const isWritten = item.type !== 'row' && !item.options.has('xforms:value');
      if (isWritten && !KEYWORDS.has(item.tag)) yield* faultsOfTag(form, sidOf(item), referenceTo(item), item);
    }
  }
  if (form.language === 'ufdl') for (const item of allItems(form)) yield* faultsOfOtherNames(item);
}

function* faultsOfTag(form: Form, tag: string, subject: string, at: Fault['at']): Generator<Fault> {
  const { pattern, hint } = IDENTIFIER[form.language];
  if (!pattern.test(tag)) {
    const message = `the tag of ${subject} is not a valid name`;
    yield { severity: severityIn(form), code: 'bad-name', message, at, subject, hint };
  }
  const isKeyword = KEYWORDS.has(tag) || RELATIVE_TAGS.has(tag);
  const what = isKeyword ? 'a word' : form.language === 'ufdl' ? meaningOf(form, tag) : undefined;
  if (!what) return;
  yield {
    // A reference with its option, such as `size.value`, still finds an item that is named like an option or a type.
    severity: isKeyword ? severityIn(form) : 'warning',
    code: 'reserved-word',
    message: `the tag of ${subject} is reserved: it is ${what} of the language`,
    at,
    subject,
    hint: `choose another tag, such as ${tag.toUpperCase()}`,
  };
}

function meaningOf(form: Form, word: string): string | undefined {
  if (standardOptions(form).has(word)) return 'an option';
  if (VARIABLE_NAMES.has(word)) return 'an element';
  return traitsOf(typeNamed(word)).definedBy === 'ufdl' ? 'an item type' : undefined;
}

/** Invalid names of custom types, custom options and groups. formpress accepts them, but other programs may not. */
function* faultsOfOtherNames(item: Item): Generator<Fault> {
  const { pattern, hint } = IDENTIFIER.ufdl;
  const names: [what: string, name: string, at: Fault['at']][] = [];
  if (item.type === 'custom') names.push(['item type', typeNameOf(item), item]);
  for (const [name, at] of item.options) {
    if (isCustomName(name)) names.push(['option', name, at]);
    if (name !== 'group' && name !== 'datagroup') continue;
    for (const group of listOf(at).filter(Boolean)) names.push([name, group.slice(group.indexOf('.') + 1), at]);
  }
  for (const [what, name, at] of names) {
    if (pattern.test(name)) continue;
    const kind = `the ${what} ${quote(name)} is not a valid name`;
    yield faultIn(item, kind, { severity: 'warning', code: 'bad-name', at, hint });
  }
}
