import type { Item } from '../form/model.js';
import { shownValue } from '../form/options.js';
import { wasSignedWithValue } from '../form/signed-rich-text.js';
import { hasSameWords, richTextOf, textOfStretches } from '../read/index.js';
import type { Graph } from './graph.js';

/**
 * Chooses between an item's `rtf` and its `value` when their text differs. The rich text wins in an unchanged form,
 * because the viewer showed it. It is out of date, and is dropped, if the value was filled in or changed or comes from
 * XForms data.
 */
export function reconcileRichText(graph: Graph, asRead: Item, item: Item): Item {
  const rtf = item.options.get('rtf');
  const rich = rtf && richTextOf(item);
  if (rich?.kind !== 'rtf' || hasSameWords(rich.styled, shownValue(item))) return item;
  // Rich text that anyone could have changed must not stand in for a signed value.
  if (graph.isFrozen(asRead, 'value') && !graph.isFrozen(asRead, 'rtf')) return item;
  const isWritten = [...graph.nodesOf(asRead)].some(({ name, written }) => name === 'value' && written);
  if (!isWritten && !item.options.has('xforms:bound')) {
    const formatted = textOfStretches(rich.styled.stretches).trimEnd();
    return formatted === '' || wasSignedWithValue(graph.form, asRead) ? item : { ...item, formatted };
  }
  // Saving the form must not take away a compute, or what a signature covers.
  if (rtf?.compute || graph.isFrozen(asRead, 'rtf')) return item;
  return { ...item, options: new Map([...item.options].filter(([name]) => name !== 'rtf')) };
}
