/** For `render`: the form inside a PDF that formpress made, with all that was filled in or typed. */
import { orFault } from '../base/attempt.js';
import { FormError, fatal, type Report } from '../base/messages.js';
import type { DataPairs } from '../fill/index.js';
import type { RenderOptions } from '../options.js';
import { Pipeline, readForm } from '../pipeline.js';
import { pairsOfRecord, recordsIn } from './typed-records.js';

export function formInPdf(
  bytes: Uint8Array,
  name: string,
  options: RenderOptions,
  report: Report,
): { pipeline: Pipeline; record: DataPairs } {
  const found = orFault(() => recordsIn(bytes, name, report));
  if (found instanceof FormError) {
    throw found.code === 'bad-pdf' ? fatal('not-a-form', `${name} is a PDF, and ${found.message}`) : found;
  }
  const { forms, fieldsAlone } = found;
  const [form] = forms;
  const [record, ...others] = forms.flatMap(({ records }) => records);
  const hint = 'take its values out with extract, and print them into the form with batch --data';
  if (fieldsAlone.length > 0) throw fatal('no-source', `${name} holds no form that could be printed`, { hint });
  if (!form || !record) throw fatal('not-a-form', `${name} is a PDF that is encrypted, or not from formpress`);
  if (others.length > 0) {
    throw fatal('not-a-form', `${name} merges ${others.length + 1} records, and render prints one`, { hint });
  }
  const { path, host, includeDirs, filling } = form;
  const read = readForm(path, { host, includeDirs }, report);
  // A date stamp stays as it was printed.
  const filledAt = filling && options.now === undefined ? form.now : undefined;
  const evaluate = filling ? { filling, now: options.now ?? filledAt } : {};
  const pipeline = new Pipeline(filledAt ? { ...read, filledAt } : read, options, report, { evaluate });
  return { pipeline, record: pairsOfRecord(pipeline.compile(report), record, options, report) };
}
