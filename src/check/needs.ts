/** Items that lack an option without which they cannot do their job. */

import { groupOf, hasCells } from '../form/groups.js';
import { traitsOf } from '../form/item-types.js';
import type { Form, Item } from '../form/model.js';
import { givenOption, hasCompute, keyword } from '../form/options.js';
import { type Fault, faultIn, severityIn } from './summary.js';

interface Requirement {
  /** Any one of them will do. */
  readonly options: readonly string[];
  readonly what: string;
  readonly hint: string;
}

function requirementOf(item: Item, { language }: Form): Requirement | undefined {
  const { type } = item;
  const task = traitsOf(type).hasTask ? keyword(item, 'type') : '';
  const what = `${type} of type ${task}`;
  if (task === 'signature' && type === 'button')
    return { options: ['signature'], what, hint: 'set signature to a new tag, for the item that signing adds' };
  // XFDL has other ways to give the remaining options, and real XFDL forms often contain unfinished items.
  if (language !== 'ufdl') return undefined;
  if (type === 'tablet') return { options: ['image'], what: type, hint: 'name the data item that holds the drawing' };
  if (type === 'radio') return { options: ['group'], what: type, hint: 'radios of one group exclude each other' };
  if (type === 'cell' || hasCells(item))
    return { options: ['group'], what: type, hint: 'a popup, list or combobox offers the cells that share its group' };
  if (/^(link|replace|submit|done|pagedone)$/.test(task))
    return { options: ['url'], what, hint: task === 'pagedone' ? 'write url = ["#PAGE.global"];' : 'give an address' };
  if (/^(enclose|display|extract|remove)$/.test(task))
    return { options: ['data', 'datagroup'], what, hint: 'name a data item, or a group of them' };
  return undefined;
}

export function* needFaults(form: Form): Generator<Fault> {
  const items = form.pages.flatMap((page) => page.items);
  const offered = new Set(items.filter(hasCells).map(groupOf));
  for (const item of items) {
    const required = requirementOf(item, form);
    if (required && !required.options.some((name) => givenOption(item, name) ?? isOptionComputed(item, name))) {
      const kind = `every ${required.what} needs the option ${required.options.join(' or ')}`;
      yield faultIn(item, kind, { severity: severityIn(form), code: 'missing-option', at: item, hint: required.hint });
    }
    const group = form.language === 'ufdl' && item.type === 'cell' ? groupOf(item) : '';
    if (group === '' || offered.has(group)) continue;
    const kind = `no popup, list or combobox offers the cells of ${group}`;
    yield faultIn(item, kind, { severity: 'warning', code: 'unused-cell', at: item.options.get('group') ?? item });
  }
}

function isOptionComputed({ options }: Item, name: string): boolean {
  const option = options.get(name);
  return option !== undefined && hasCompute(option);
}
