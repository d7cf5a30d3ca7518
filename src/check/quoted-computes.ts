/** Finds computes that were quoted by mistake. They are printed as text, and no other check reports them. */

import { FormError } from '../base/messages.js';
import { type Expression, type Reference, walk } from '../form/expression.js';
import { isStandardType } from '../form/item-types.js';
import type { Form, Item } from '../form/model.js';
import { standardOptions } from '../form/option-names.js';
import { findItem, referenceTo, resolveNear } from '../form/references.js';
import { parseWholeExpression } from '../read/index.js';
import type { Fault } from './summary.js';

/** In any other option, such text is already reported as a bad setting. */
const TEXT_OPTIONS = ['value', 'label'];
const LONGEST = 2000;

/** `form` must not be filled yet, since filled values are never computes. */
export function* quotedComputeFaults(form: Form): Generator<Fault> {
  for (const item of form.pages.flatMap(({ items }) => items)) {
    for (const name of isStandardType(item.type) ? TEXT_OPTIONS : []) {
      const at = item.options.get(name);
      const expression = at && !at.compute && !at.isUnparsed ? expressionIn(at.literal) : undefined;
      if (!at || !expression || !readsTheForm(form, item, name, expression)) continue;
      const subject = referenceTo(item);
      const message = `${subject}.${name} looks like a compute, but is only text`;
      const hint =
        form.language === 'ufdl'
          ? 'leave out the quotation marks around it'
          : `move it into an attribute: <${name} compute="…"/>`;
      yield { severity: 'warning', code: 'quoted-compute', message, at, subject, hint };
    }
  }
}

function expressionIn(text: string): Expression | undefined {
  if (text.length > LONGEST || !/\w\.\w|[-+*/(]/.test(text)) return undefined;
  try {
    // Authors who know spreadsheets start a formula with "=".
    return parseWholeExpression('', text.replace(/^\s*=/, ''), { prefixes: new Set() });
  } catch (error) {
    if (error instanceof FormError) return undefined;
    throw error;
  }
}

function readsTheForm(form: Form, item: Item, name: string, expression: Expression): boolean {
  const references: Reference[] = [];
  walk(expression, (part) => part.kind === 'reference' && references.push(part));
  const paths = references.map(({ steps }) => steps[0]?.names ?? []);
  const namesOption = (names: readonly string[]): boolean => {
    const option = names.at(-1) ?? '';
    const owner = names.length > 1 ? resolveNear(form, item, names.slice(0, -1).join('.')) : undefined;
    return owner !== undefined && (owner.options.has(option) || standardOptions(form).has(option));
  };
  if (paths.some(namesOption)) return true;
  // A label may say "Price * Count" on purpose, but a field's value is unlikely to.
  const isTag = ([tag = '', ...rest]: readonly string[]) => rest.length === 0 && findItem(form, item.page, tag);
  return item.type === 'field' && name === 'value' && paths.length > 0 && paths.every(isTag);
}
