import { FormError, fatal } from '../../base/messages.js';
import type { Group } from '../../document.js';
import { formatOf } from '../../evaluate/index.js';
import { choose, selectableCells } from '../../fill/index.js';
import { cellsOf, groupOf } from '../../form/groups.js';
import { traitsOf } from '../../form/item-types.js';
import type { Form, Item } from '../../form/model.js';
import { isOn, isSwitch, keyword, optionText } from '../../form/options.js';
import { findItem, referenceTo } from '../../form/references.js';
import type { InputLook } from '../index.js';
import { containerOf } from './editable.js';
import type { Field, FieldOption, Widget } from './model.js';

export interface WidgetInput {
  readonly group: Group;
  readonly look: InputLook;
}

/** The state of a check that is on, as the PDF specification recommends. */
const CHECKED = 'Yes';
/** PDF/A's limits, in bytes. A non-ASCII string takes two bytes per UTF-16 unit, plus a byte-order mark. */
const LONGEST_STRING = 32_767;
const LONGEST_NAME = 127;

export function notFillableError(item: Item, reason: string, hint: string): FormError {
  return fatal('not-fillable', `${referenceTo(item)} cannot be made a field: ${reason}`, { at: item, hint });
}

/** The widget of each input. All of `inputs` are one field: one item, or the radios of a group. */
export function widgetsOf(form: Form, inputs: readonly WidgetInput[]): Widget[] {
  const [first] = inputs as [WidgetInput];
  const { item } = first.look;
  const groupName = exclusiveGroupOf(form, item);
  if (groupName) return radioWidgets(form, groupName, inputs);
  const field = { name: referenceTo(item), tooltip: tooltipOf(first.group), isRequired: isRequired(item) };
  const whole: Field = { ...field, ...contentOf(form, first.look) };
  for (const text of [...whole.values, ...(whole.options ?? []).flatMap(({ value, text }) => [value, text])]) {
    checkText(item, text);
  }
  const offersNothing = whole.options?.length === 0 && whole.kind !== 'combobox';
  return offersNothing ? [] : [{ field: whole, look: first.look, ...(isSwitch(item) && { state: CHECKED }) }];
}

/** The name of the item's group of mutually exclusive choices. A radio button without one is treated as a check box. */
export function exclusiveGroupOf(form: Form, item: Item): string | undefined {
  const container = oneOfContainer(form, item);
  return container ? referenceTo(container) : (item.type === 'radio' && groupOf(item)) || undefined;
}

/** The item's XForms `select1` container, if any. It may show its choices as check boxes. */
function oneOfContainer(form: Form, item: Item): Item | undefined {
  const container = isSwitch(item) ? containerOf(form, item) : undefined;
  return container && optionText(container, 'xforms:control') === 'select1' ? container : undefined;
}

const tooltipOf = ({ name, description, ref }: Group): string => name.trim() || description.trim() || ref;

function isRequired(item: Item): boolean {
  return formatOf(item.options.get('format'))?.mandatory === true || keyword(item, 'xforms:required') === 'on';
}

function contentOf(form: Form, look: InputLook): Omit<Field, 'name' | 'tooltip' | 'isRequired'> {
  const { item, text, choices, selected } = look;
  const kind = traitsOf(item.type).widget ?? 'text';
  if (kind === 'check') return { kind, values: isOn(item) ? [CHECKED] : [] };
  const values = text === '' ? [] : [text];
  const cells = cellsOf(form, item);
  const selectable = selectableCells(form, item);
  // A value that matches no cell is listed before the cells, which shifts their indexes.
  const cellAt = (at: number): Item | undefined => cells[at - (choices.length - cells.length)];
  const isOffered = (at: number) => selected.includes(at) || selectable.includes(cellAt(at) as Item);
  if (kind === 'combobox') {
    const options = [...new Set(choices.filter((_, at) => isOffered(at)))].map((value) => ({ value, text: value }));
    return { kind, values, options };
  }
  if (kind === 'text') {
    const maxLength = formatOf(item.options.get('format'))?.maxLength;
    if (maxLength !== undefined && [...text].length > maxLength) {
      const reason = `its value is longer than its limit of ${maxLength} characters, and a viewer would cut it`;
      throw notFillableError(item, reason, 'shorten the value, or leave out --fillable');
    }
    return { kind, values, maxLength, isMultiline: look.hasSeveralLines || /[\r\n]/.test(text) };
  }
  const options = choices.map((choice, at) => optionOf(choice, cellAt(at), selectable, item));
  return {
    kind: kind satisfies 'list' | 'popup',
    values: selected.map((at) => (options[at] as FieldOption).value),
    options: options.filter((_, at) => isOffered(at)),
    takesSeveral: kind === 'list' && optionText(item, 'xforms:control') === 'select',
  };
}

/**
 * Many programs show a field's value instead of its option's text, so the text is used as the value if it is unique.
 */
function optionOf(text: string, cell: Item | undefined, cells: readonly Item[], item: Item): FieldOption {
  if (!cell) return { value: text, text };
  const own = item.options.has('xforms:control') ? optionText(cell, 'xforms:value') : cell.tag;
  try {
    return { value: text.trim() !== '' && choose(cells, text, '') === cell ? text : own, text };
  } catch (error) {
    if (error instanceof FormError) return { value: own, text };
    throw error;
  }
}

/** A radio button's state name is its tag, or its full reference if the tag is `Off` or on another page. */
function radioWidgets(form: Form, groupName: string, inputs: readonly WidgetInput[]): Widget[] {
  const [{ look }] = inputs as [WidgetInput];
  const [page = '', tag = ''] = groupName.split('.');
  const container = oneOfContainer(form, look.item);
  const stateOf = (item: Item): string => {
    const state = item.page === page && item.tag !== 'Off' ? item.tag : referenceTo(item);
    if (Buffer.byteLength(state) <= LONGEST_NAME) return state;
    throw notFillableError(
      item,
      `its tag is longer than ${LONGEST_NAME} bytes`,
      'shorten the tag, or leave out --fillable',
    );
  };
  const namesake = findItem(form, page, tag);
  const chosen = inputs.find((each) => isOn(each.look.item));
  const field: Field = {
    name: namesake && namesake !== container && namesake.type !== 'radio' ? `${groupName} (radios)` : groupName,
    kind: 'radio',
    tooltip:
      (container && optionText(container, 'label').trim()) ||
      [...new Set(inputs.map((each) => tooltipOf(each.group)))].join(' / '),
    values: chosen ? [stateOf(chosen.look.item)] : [],
    isRequired: isRequired(container ?? look.item),
  };
  return inputs.map((each) => ({ field, look: each.look, state: stateOf(each.look.item) }));
}

function checkText(item: Item, text: string): void {
  const hint = 'change the value, or leave out --fillable';
  if ((/[^ -~\n]/.test(text) ? 2 * text.length + 2 : text.length) > LONGEST_STRING) {
    throw notFillableError(item, 'its text is longer than the 32,767 bytes that PDF/A allows in a string', hint);
  }
  // In a PDF string, an escape character starts a language code.
  if (/[\0\x1b\p{Cs}]/u.test(text))
    throw notFillableError(item, 'its text holds a character that a PDF string cannot', hint);
}
