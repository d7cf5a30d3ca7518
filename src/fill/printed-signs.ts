/** A currency sign that the form prints before a box is not entered into the box again. */
import type { Document, Group, TextLine } from '../document.js';
import { formatOf, scalar } from '../evaluate/index.js';
import type { Entry, Form } from '../form/model.js';
import { findItem } from '../form/references.js';

/** The sign, with a minus or a bracket before it, at the start of an amount. */
const SIGNED_AMOUNT = /^(\s*[-−(]?)(\p{Sc})\s?(?=[-−(]?[\d.,][\d.,'’\s)]*$)/u;
/** How far a sign may end before its box, in ems of the sign. */
const WIDEST_GAP = 1.5;

const amountIn = ({ option, value }: Entry) => (option === 'value' ? SIGNED_AMOUNT.exec(value?.literal ?? '') : null);

export const hasCurrencySign = (entry: Entry): boolean => amountIn(entry) !== null;

/** The sign that stands just before each field, by the field's `ref`. */
export function printedSigns({ sheets }: Document): ReadonlyMap<string, string> {
  const signs = new Map<string, string>();
  for (const { groups } of sheets) {
    const fields = groups.filter(({ role }) => role === 'field');
    for (const line of groups.flatMap(({ type, drawings }) => (type === 'label' ? drawings : []))) {
      const sign = line.kind === 'text' && /\p{Sc}(?=[\s_]*$)/u.exec(line.text)?.[0];
      if (sign) for (const field of fields) if (standsBefore(line, field)) signs.set(field.ref, sign);
    }
  }
  return signs;
}

function standsBefore({ x, y, width, size }: TextLine, { box }: Group): boolean {
  const middle = y - size / 3;
  return Math.abs(box.x - (x + width)) <= WIDEST_GAP * size && middle > box.y && middle < box.y + box.height;
}

export function withoutPrintedSign(entry: Entry, form: Form, signs: ReadonlyMap<string, string>): Entry {
  const sign = amountIn(entry)?.[2];
  if (sign === undefined || sign !== signs.get(`${entry.page}.${entry.tag}`)) return entry;
  const amount = (entry.value.literal ?? '').replace(SIGNED_AMOUNT, '$1');
  const format = formatOf(findItem(form, entry.page, entry.tag)?.options.get('format'));
  return format?.present(amount).problem ? entry : { ...entry, value: scalar(amount) };
}
