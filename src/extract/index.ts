/**
 * Takes the values out of forms, and out of the PDFs that hold forms.
 *
 *     find/ -> run.ts -> a file -> extractor.ts, in a thread -> Fields -> json-lines.ts, csv.ts or xlsx.ts
 *
 * fields.ts says what a settled form holds, field-order.ts puts that in reading order, and replay.ts makes sure that
 * filling the blank form with it gives the same form. `batch` reads the outputs through fill/rows/extracted.ts.
 *
 * Of a PDF, pdf-records.ts finds the attachments, pdf-fields.ts what was typed and pdf-additions.ts what lies in no
 * field. typed-records.ts joins them, for `extract` and, through returned-form.ts, for `render`.
 */
export { FieldOrder } from './field-order.js';
export { fieldsOf } from './fields.js';
export type { Extracted, ExtractOptions, ExtractResult } from './options.js';
export { formInPdf } from './returned-form.js';
export { runExtract } from './run.js';
