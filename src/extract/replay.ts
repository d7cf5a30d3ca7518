/**
 * Values are entered one by one, and a form reacts to each. To check that the extracted values restore the form, they are
 * filled into an emptied copy of it, which stands in for the blank form.
 */

import { FormError, Report, shortList } from '../base/messages.js';
import { type CompiledForm, type CompileSettings, compile } from '../evaluate/index.js';
import { type DataValue, fill } from '../fill/index.js';
import { walk } from '../form/expression.js';
import type { Form, SettledForm } from '../form/model.js';
import { isSwitch, optionText, withLiteral } from '../form/options.js';
import { findItem, mapItems, referenceTo, sidOf } from '../form/references.js';
import { fieldsOf, type ItemField } from './fields.js';

const MOST_TURNS = 8;
/** A value that depends on the clock differs at this time, and so is extracted as an entered one. */
const ANOTHER_TIME = '1971-02-03T04:05:06Z';

export class Replay {
  readonly #emptied: CompiledForm;

  constructor(read: Form, fields: readonly ItemField[], settings: CompileSettings) {
    const held = new Set(fields.flatMap(({ role, items }) => (role === 'withheld' ? [] : items.map(referenceTo))));
    const emptied = mapItems(read, (item) => {
      const value = item.options.get('value');
      if (!value || optionText(item, 'value') === '' || !held.has(referenceTo(item))) return item;
      if (!value.compute) return withLiteral(item, 'value', isSwitch(item) ? 'off' : '');
      return { ...item, options: new Map(item.options).set('value', { ...value, literal: '' }) };
    });
    this.#emptied = compile(emptied, new Report(), { ...settings, filling: true, now: ANOTHER_TIME });
  }

  get blank(): SettledForm {
    return this.#emptied.form;
  }

  /** A computed label that reads as in the blank form is part of the form's wording, unless it is a number. */
  isWording({ role, value, table, items: [item] }: ItemField): boolean {
    if (role !== 'computed' || item.type !== 'label' || table || item.options.has('format')) return false;
    const blank = findItem(this.blank, item.page, item.tag);
    return !/^[-\d., ]*\d$/.test(value) && !!blank && optionText(blank, 'value') === value;
  }

  /**
   * Gives a later turn to each value that the form overwrites. A computed value that does not come out again, such as
   * a date stamp or what a signature has frozen, becomes an entered one.
   */
  reconcile(given: readonly ItemField[], report: Report): readonly ItemField[] {
    let fields = given;
    try {
      const atFirst = this.#differing(fields);
      let differing = atFirst;
      for (let turn = 1; turn <= MOST_TURNS && differing.length > 0; turn++) {
        const overwritten = differing.filter(({ role }) => role !== 'computed');
        const late = new Set(overwritten.length > 0 && turn < MOST_TURNS ? overwritten : firstCauses(differing));
        fields = fields.map((field) => (late.has(field) ? { ...field, role: 'entered', turn } : field));
        differing = this.#differing(fields);
      }
      if (differing.length === 0) return fields;
      const names = differing.map(({ name }) => name);
      report.warning('not-restorable', `filled in again, the form would change ${shortList(names, 3)}`);
      return differing.length < atFirst.length ? fields : given;
    } catch (error) {
      if (!(error instanceof FormError)) throw error;
      report.warning('not-restorable', `the form would not take its values again: ${error.messages[0]?.message}`);
      return given;
    }
  }

  #differing(fields: readonly ItemField[]): ItemField[] {
    const pairs = inTurn(fields).flatMap(({ name, role, value }): [string, DataValue][] => {
      if (role === 'table') return [[name, Array.from({ length: Number(value) }, () => ({}))]];
      return role === 'entered' ? [[name, value]] : [];
    });
    const settled = this.#emptied.settle(fill(this.blank, pairs, new Report()), new Report(), 'screen');
    const again = new Map(fieldsOf(settled).map((field) => [field.name, field]));
    return fields.filter(({ name, role, value, items: [item] }) => {
      // A label is no field once its compute is gone.
      if (item.type === 'label' && role === 'entered') {
        const label = findItem(settled, item.page, item.tag);
        if (label && [optionText(label, 'value'), label.formatted].includes(value)) return false;
      }
      const other = again.get(name);
      if (role === 'table' || role === 'withheld' || other?.role === 'withheld' || other?.value === value) return false;
      // A computed value that became an entered one is spelt differently, so the formatted values are compared.
      return value === '' || item.formatted === undefined || other?.items[0].formatted !== item.formatted;
    });
  }
}

export function inTurn<F extends { readonly turn?: number | undefined }>(fields: readonly F[]): F[] {
  return fields.toSorted((a, b) => (a.turn ?? 0) - (b.turn ?? 0));
}

/** The fields that are not computed from another of these fields. */
function firstCauses(fields: readonly ItemField[]): readonly ItemField[] {
  const tags = new Set(fields.flatMap(({ items }) => items.map(sidOf)));
  const causes = fields.filter(({ items: [item] }) => {
    const compute = item.options.get('value')?.compute;
    if (!compute) return true;
    let follows = false;
    walk(compute, (part) => {
      if (part.kind !== 'reference') return;
      follows ||= part.steps[0]?.names.some((name) => name !== sidOf(item) && tags.has(name)) ?? false;
    });
    return !follows;
  });
  return causes.length > 0 ? causes : fields;
}
