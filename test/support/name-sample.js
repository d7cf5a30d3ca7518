import { readFileSync } from 'node:fs';

/**
 * Model-labelled controls of real forms that no rule was tuned on, each with the labels of its `caption`. One without
 * a caption `mayHave` the heading of its list. A control with a built-in label is its own caption.
 */
export const NAME_SAMPLE = JSON.parse(readFileSync(new URL('../layout/name-sample.json', import.meta.url), 'utf8'));

const squeezed = (text = '') => text.replace(/\s/g, '');

/** Whether the control's name starts with printed words, and has the start of each of its labels as that is printed. */
export function isNamedByCaption({ control, caption, mayHave }, groups) {
  const textOf = (ref) => squeezed(groups.get(ref).drawings.find(({ kind }) => kind === 'text').text).slice(0, 24);
  const name = squeezed(groups.get(control).name);
  const page = `${control.split('.')[0]}.`;
  const labels = [...groups.values()].filter(
    ({ ref, type, value }) => type === 'label' && value.trim() && ref.startsWith(page),
  );
  const isPrinted =
    caption.includes(control) || labels.some(({ value }) => name.startsWith(squeezed(value).slice(0, 8)));
  if (caption.length === 0) return !isPrinted || name.includes(textOf(mayHave));
  return isPrinted && caption.every((ref) => name.includes(textOf(ref)));
}
