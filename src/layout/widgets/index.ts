/**
 * Decides which inputs become the fields of a fillable PDF, and what those hold. It adds a `widget` to their groups,
 * and changes nothing that is drawn. render-pdf/fields/ writes them.
 */

import { type Report, shortList } from '../../base/messages.js';
import type { Document, Group, Sheet } from '../../document.js';
import { itemFilter } from '../../form/item-filter.js';
import { traitsOf, typeNamed } from '../../form/item-types.js';
import type { Form, Item, Option, SettledForm } from '../../form/model.js';
import type { InputLook } from '../index.js';
import { mapGroups } from '../map-groups.js';
import { editableIn, hasFixedChoice, hiddenGroups } from './editable.js';
import { exclusiveGroupOf, notFillableError, type WidgetInput, widgetsOf } from './fields.js';
import type { FillableDocument, WidgetGroup } from './model.js';
import { inTabOrder } from './tab-order.js';

export type { Field, Widget, WidgetGroup } from './model.js';

interface WidgetSources {
  readonly read: Form;
  readonly settled: SettledForm;
  readonly lookOf: (group: Group) => InputLook | undefined;
}

const isInput = ({ type, role }: Group): boolean =>
  traitsOf(typeNamed(type)).widget !== undefined && role !== 'decoration';
const NAMES_SHOWN = 5;

export function withWidgets(document: Document, sources: WidgetSources, report: Report): FillableDocument {
  const { settled: form } = sources;
  const inputs = inputsOf(document.sheets, sources);
  const editable = new Map(inputs.map((input) => [input.group.ref, input]));
  const byField = new Map<string, WidgetInput[]>();
  for (const input of inputs) {
    const { item } = input.look;
    if (item.type === 'radio' && hasFixedChoice(form, item, editable)) continue;
    const exclusive = exclusiveGroupOf(form, item);
    const key = exclusive === undefined ? input.group.ref : `one of ${exclusive}`;
    if (!byField.get(key)?.push(input)) byField.set(key, [input]);
  }
  const changed = new Map<Group, WidgetGroup>();
  for (const members of byField.values()) {
    for (const [at, widget] of widgetsOf(form, members).entries()) {
      const { group } = members[at] as WidgetInput;
      changed.set(group, { ...group, widget });
    }
  }

  if (changed.size === 0) {
    report.warning('no-fields', 'the PDF has no field to type in, since nothing that is printed can be edited');
    return document;
  }
  if (hasComputes(form)) {
    const message = 'computes do not run in a PDF: what they gave stays as it is printed, whatever is typed';
    report.warning('computes-do-not-run', message);
  }
  reportContinued(document, new Set([...changed.keys()].map(({ ref }) => ref)), report);
  const sheets = document.sheets.map((sheet) =>
    inTabOrder(
      mapGroups(sheet, (group) => changed.get(group) ?? group),
      form,
    ),
  );
  return { ...document, sheets, hasWidgets: true };
}

function inputsOf(sheets: readonly Sheet[], { read, settled, lookOf }: WidgetSources): WidgetInput[] {
  const isEditable = editableIn(read, settled);
  const inputs: WidgetInput[] = [];
  const seen = new Set<string>();
  for (const sheet of sheets) {
    const hidden = hiddenGroups(sheet, isInput);
    for (const group of sheet.readingOrder) {
      const look = isInput(group) && !hidden.has(group) ? lookOf(group) : undefined;
      if (!look || !isEditable(look.item)) continue;
      if (seen.has(group.ref)) {
        const hint = 'shorten the value, choose a larger --paper, or leave out --fillable';
        throw notFillableError(look.item, 'its text runs over two sheets', hint);
      }
      seen.add(group.ref);
      inputs.push({ group, look });
    }
  }
  return inputs;
}

/** The attributes of an XForms bind that hold expressions. */
const EXPRESSIONS = ['calculate', 'relevant', 'readonly', 'required', 'constraint'];

function isComputed({ compute, elements, attributes = {} }: Option): boolean {
  return compute !== undefined || EXPRESSIONS.some((name) => name in attributes) || !!elements?.some(isComputed);
}

function isComputedItem({ options, type }: Item): boolean {
  return (type === 'label' && options.has('xforms:data')) || [...options.values()].some(isComputed);
}

const computedItems = itemFilter(isComputedItem);

function hasComputes(form: Form): boolean {
  if (isComputedItem(form.global)) return true;
  return form.pages.some((page) => isComputedItem(page.global) || computedItems(page).length > 0);
}

function reportContinued({ sheets }: Document, fields: ReadonlySet<string>, report: Report): void {
  const added = sheets.flatMap(({ page, groups }) => (page === '' ? groups : []));
  const refs = new Set(added.flatMap(({ continues = '' }) => (fields.has(continues) ? continues : [])));
  if (refs.size === 0) return;
  const message = `the continuation sheet keeps the present text of ${shortList([...refs], NAMES_SHOWN)}, whatever is typed`;
  report.warning('field-continued', message);
}
