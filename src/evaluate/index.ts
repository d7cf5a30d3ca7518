/**
 * The evaluate stage turns a `Form` and a record's entries into a settled form, in which every compute has its result
 * and every value is formatted.
 *
 * Options are nodes of a graph (graph.ts), and computes run until nothing changes (fixed-point.ts). A form is settled
 * once; each record is applied to it and rolled back (compiled-form.ts). XForms data settles with the computes
 * (xforms/).
 */

import type { Report } from '../base/messages.js';
import type { Entry, Form, SettledForm } from '../form/model.js';
import { requireFrom } from '../platform/lazy.js';
import { type Compiled, CompiledForm, type CompileSettings } from './compiled-form.js';

export { type Clock, clockOf } from './clock.js';
export type { Compiled as CompiledForm, CompileSettings, EvaluateOptions } from './compiled-form.js';
export { type DateOrder, daysInMonth, fullYear } from './dates.js';
export type { Medium } from './entries.js';
export { formatOf, isMandatory } from './format/index.js';
export type { ValueFormat } from './format/types.js';
export type { CallContext, FormFunction, FunctionPackage } from './functions/index.js';
export type { IsFrozen } from './graph.js';
export { Links, type Origin } from './links.js';
export { Num } from './numbers.js';
export type { MeasureHeight } from './run.js';
export { scalar } from './values.js';

/** Settles a form once, ready to take any number of records. */
export function compile(form: Form, report: Report, settings: CompileSettings = {}): Compiled {
  if (!form.xformsNamespaces) return new CompiledForm(form, report, settings);
  const xforms: typeof import('./xforms/index.js') = requireFrom(import.meta.url)('./xforms/index.js');
  return new xforms.XFormsForm(form, settings);
}

/** Settles a form with one record, or with none. */
export function evaluate(
  form: Form,
  report: Report,
  { entries = [], ...settings }: CompileSettings & { entries?: readonly Entry[] } = {},
): SettledForm {
  return compile(form, report, { filling: entries.length > 0, ...settings }).settle(entries, report);
}
