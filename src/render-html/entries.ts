import type { Group } from '../document.js';
import type { Block } from '../layout/index.js';
import { type ItemContext, joinedValues, sameWords } from './items.js';
import { tableView } from './tables.js';
import type { EntryView, ItemView } from './view.js';
import type { ViewCache } from './view-cache.js';

export interface EntryContext extends ItemContext {
  readonly views: ViewCache;
}

/** Gives a reading order its structure: labels join into passages, values join their labels, and radios their group. */
export function entriesOf(readingOrder: readonly Block[], context: EntryContext, column?: string): EntryView[] {
  const entries: EntryView[] = [];
  const radioGroups = new Map<string, EntryView[]>();

  readingOrder.forEach((group, index) => {
    if ('table' in group) {
      entries.push(tableView(group, (blocks, heading) => entriesOf(blocks, context, heading)));
      return;
    }
    const [previous, last] = [readingOrder[index - 1], entries.at(-1)];
    const before = previous && 'table' in previous ? undefined : previous;
    const labels = labelsIn(last);
    const follows = before !== undefined && labels.at(-1)?.ref === before.ref;
    const isCaptioned = follows && isCaption(before, group);
    const item = context.views.item(group, context, isCaptioned ? labels : [], column);

    if (
      follows &&
      [item, ...labels.slice(-1)].every(isPlainText) &&
      (group.continuesPhrase || continues(before, group))
    ) {
      const joiner = /^[,.:;)]/.test(item.value) ? '' : ' ';
      entries[entries.length - 1] = { kind: 'passage', items: [...labels, { ...item, joiner }] };
      return;
    }
    let entry: EntryView = item;
    if (isCaptioned && (last?.kind === 'text' || last?.kind === 'heading' || last?.kind === 'passage')) {
      entries.pop();
      entry = { kind: 'pair', label: last, item };
    }
    if (group.role !== 'radio') {
      entries.push(entry);
      return;
    }
    const key = group.radioGroup ?? group.ref;
    let members = radioGroups.get(key);
    if (!members) {
      members = [];
      radioGroups.set(key, members);
      // A form gives a radio group no name, so it takes the text that is read just before it.
      entries.push({ kind: 'radios', name: joinedValues(labelsIn(entries.at(-1))) || key, entries: members });
    }
    members.push(entry);
  });
  return entries;
}

function labelsIn(entry: EntryView | undefined): readonly ItemView[] {
  if (entry?.kind === 'passage') return entry.items;
  return entry?.kind === 'text' || entry?.kind === 'heading' ? [entry] : [];
}

function isCaption(label: Group, group: Group): boolean {
  if (group.role === 'text' || group.role === 'heading' || group.role === 'image') return false;
  return label.value.trim() !== '' && (group.caption === label.ref || sameWords(label.value, group.name));
}

function isPlainText({ kind, text, label, description, pictures }: ItemView): boolean {
  return kind === 'text' && text !== undefined && !label && description === '' && pictures.length === 0;
}

/** Whether a label goes on where the one before it stopped: further along its line, or in mid-sentence on the next. */
function continues(before: Group, group: Group): boolean {
  const end = before.drawings.findLast((drawing) => drawing.kind === 'text');
  const start = group.drawings.find((drawing) => drawing.kind === 'text');
  if (!end || !start || end.rightToLeft || start.rightToLeft) return false;
  const [across, down] = [(start.x - end.x - end.width) / end.size, (start.y - end.y) / end.size];
  if (Math.abs(down) < 0.3) return across > -0.5 && across < 1;
  return down > 0 && down < 1.7 && across < 0 && /[\p{L},]\s*$/u.test(end.text) && /^\s*\p{Ll}/u.test(start.text);
}
