/** Finds inputs and pictures whose accessible name would not help the user of a screen reader. */
import { quote } from '../base/messages.js';
import type { Document, Group, Sheet } from '../document.js';
import { holdsValue, isUndescribedPicture, LONGEST_NAME, tagIn } from '../layout/index.js';
import type { Fault } from './summary.js';

/** In pixels. A picture that is narrower or lower than this is taken for a logo or an ornament. */
const SMALLEST_FIGURE = 150;

export function nameFaults({ sheets }: Document): Fault[] {
  const faults = new Map<string, Fault>();
  for (const sheet of sheets) {
    const hasWording =
      sheet.wordingIsPicture || sheet.groups.some(({ type, value }) => type === 'label' && value !== '');
    const repeats = sheet.page === '' ? new Map<Group, string>() : repeatedNames(sheet);
    for (const group of sheet.page === '' ? [] : sheet.groups) {
      const { ref, span } = group;
      const problem = nameProblemOf(group, sheet, hasWording) ?? repeats.get(group);
      if (!problem || !span) continue;
      const hint = `to name it, add --set '${ref}.acclabel=NAME'`;
      faults.set(ref, {
        severity: 'warning',
        code: 'doubtful-name',
        message: `${ref} ${problem}`,
        at: span,
        hint,
        subject: ref,
      });
    }
  }
  return [...faults.values()];
}

/**
 * Finds controls of one kind that have the same name, with no heading, section, table row or question to tell them
 * apart. The second of each set gets the problem, so that a name is reported once.
 */
function repeatedNames({ readingOrder }: Sheet): Map<Group, string> {
  const sets = new Map<string, Group[]>();
  let context = '';
  for (const group of readingOrder) {
    const { role, ref, name, value, section, cells, radioGroup } = group;
    if (role === 'heading' || (role === 'text' && value.includes('?'))) context = ref;
    if (!holdsValue(group) || group.isNamedByData) continue;
    const rows = cells?.map(({ table, row }) => `${table.ref} ${row}`);
    const key = JSON.stringify([role, name, context, section?.ref, radioGroup, rows]);
    if (!sets.get(key)?.push(group)) sets.set(key, [group]);
  }
  const problems = new Map<Group, string>();
  for (const [first, second, ...others] of sets.values()) {
    if (!first || !second) continue;
    const more = others.length > 0 ? ` and ${others.length} more` : '';
    problems.set(second, `has the same name as ${first.ref}${more}: ${quote(first.name)}`);
  }
  return problems;
}

function nameProblemOf(group: Group, { wordingIsPicture }: Sheet, hasWording: boolean): string | undefined {
  const { name, ref, box, printedCaption, role } = group;
  if (isUndescribedPicture(group)) {
    const isFigure = !wordingIsPicture && Math.min(box.width, box.height) >= SMALLEST_FIGURE;
    return isFigure ? 'is a large picture without a description, so screen readers pass over it' : undefined;
  }
  if (group.isNamedByData || !(holdsValue(group) || role === 'image')) return undefined;
  if (name === tagIn(ref) && printedCaption === undefined) {
    // A tag such as `note` is an acceptable name. On a page without wording, so is any tag without a digit or `_`.
    return (hasWording && !/^\p{L}\p{Ll}{2,}$/u.test(name)) || /[\d_]/.test(name)
      ? 'has no caption and no text for screen readers: its name is its tag'
      : undefined;
  }
  if (role === 'image') return undefined;
  if (!/[\p{L}№#]/u.test(name)) return `has a name without a word in it: "${name}"`;
  if (name.length > LONGEST_NAME) return `has a name of ${name.length} characters`;
  // Authors often copy an item and forget to change its text for screen readers.
  const [inName, printed] = [itemNumberOf(name), itemNumberOf(printedCaption ?? '')];
  if (inName && printed && inName !== printed && !name.includes(printed))
    return `is named as item ${inName}, but its caption is that of item ${printed}`;
  return undefined;
}

const itemNumberOf = (text: string): string | undefined => /^(?:item )?(\d{1,3})[a-z]?\. /i.exec(text)?.[1];
