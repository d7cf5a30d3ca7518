/** Joins what was typed into a PDF's fields to the records that are attached to it. */

import { createMessage, FormError, type Message, type Report } from '../base/messages.js';
import type { CompiledForm } from '../evaluate/index.js';
import { type DataPairs, type NotationOptions, readRecord, slotFor } from '../fill/index.js';
import type { Form } from '../form/model.js';
import { ParsedPdf } from '../read/pdf/index.js';
import { dataAsPrinted } from './attached-data.js';
import { type Field, hasEnteredValue } from './fields.js';
import { additionsTo } from './pdf-additions.js';
import { type FieldValue, fieldsByRecord, reportForeign, spellingOf, typedIn } from './pdf-fields.js';
import { type AttachedForm, formsIn } from './pdf-records.js';
import { allFields, areOwnFields, writtenCount } from './pdf-widgets.js';

export interface PdfRecord {
  /** What was filled in when the PDF was printed. */
  readonly data: DataPairs;
  /** The fields that have changed since. */
  readonly changed: readonly FieldValue[];
  /** About what was added to its pages. */
  readonly messages: readonly Message[];
}

export interface PdfForm extends Omit<AttachedForm, 'records'> {
  readonly records: readonly PdfRecord[];
  /** Whether anything is entered into it. */
  readonly filling: boolean;
}

/** Both are empty for a PDF that formpress did not make. */
export interface PdfRecords {
  readonly forms: readonly PdfForm[];
  /** In place of `forms`, where there is no form to enter the fields into. */
  readonly fieldsAlone: readonly { title: string; fields: readonly Field[]; messages: readonly Message[] }[];
}

const NOT_OURS: PdfRecords = { forms: [], fieldsAlone: [] };

export function recordsIn(bytes: Uint8Array, name: string, report: Report): PdfRecords {
  const pdf = ParsedPdf.read(bytes);
  // Formpress encrypts none.
  if (pdf.isEncrypted) return NOT_OURS;
  let attached: AttachedForm[] | undefined;
  let refusal: FormError | undefined;
  try {
    attached = formsIn(pdf, name, report);
  } catch (error) {
    if (!(error instanceof FormError && error.code === 'no-source')) throw error;
    refusal = error;
  }
  const all = attached || refusal ? allFields(pdf) : fieldsIfOwn(pdf);
  if (!all) return NOT_OURS;
  const fields = fieldsByRecord(pdf, all, report);
  const additions = additionsTo(pdf, all.length < writtenCount(pdf));

  /** What belongs to none of these records is reported with the first. */
  const messagesOf = (number: number, numbers: readonly number[]) =>
    additions.flatMap(({ record, message }) =>
      (numbers.includes(record) ? record : numbers[0]) === number ? message : [],
    );
  if (attached) {
    const numbers = attached.flatMap(({ records }) => records).map((_, at) => at + 1);
    reportForeign(
      [...fields].flatMap(([number, values]) => (number > numbers.length ? values : [])),
      report,
    );
    let number = 0;
    const forms = attached.map((form): PdfForm => {
      const records = form.records.map((data) => {
        const changed = fields.get(++number)?.filter(({ entered }) => entered) ?? [];
        return { data, changed, messages: messagesOf(number, numbers) };
      });
      return { ...form, records, filling: records.some(({ data, changed }) => [...data, ...changed].length > 0) };
    });
    return { forms, fieldsAlone: [] };
  }
  if (refusal && fields.size === 0) {
    for (const { message } of additions) report.include(message);
    throw refusal;
  }
  const reason = refusal?.message ?? `${name} does not hold its form`;
  const warning = createMessage(
    'warning',
    'fields-only',
    `${reason}, so only its fields are read, and no fixed or computed value`,
    {},
  );
  const title = pdf.text(pdf.trailer, 'Info', 'Title') ?? '';
  const numbers = [...fields.keys()].sort((a, b) => a - b);
  const fieldsAlone = numbers.map((number) => ({
    title,
    fields: fields.get(number)?.map(asField) ?? [],
    messages: [warning, ...messagesOf(number, numbers)],
  }));
  return { forms: [], fieldsAlone };
}

/** For a PDF that does not name formpress. If it is too damaged to tell, it is another program's. */
function fieldsIfOwn(pdf: ParsedPdf) {
  try {
    const fields = allFields(pdf);
    return areOwnFields(pdf, fields) ? fields : undefined;
  } catch (error) {
    if (error instanceof FormError && error.code === 'bad-pdf' && writtenCount(pdf) === 0) return undefined;
    throw error;
  }
}

function asField(field: FieldValue): Field {
  return { name: field.name, role: 'entered', value: spellingOf(field), typed: typedIn(field) };
}

/** A record's data, and then what was typed. Typed text is read as the option `set` is. */
export function pairsOfRecord(
  compiled: CompiledForm,
  record: PdfRecord,
  options: NotationOptions,
  report: Report,
): DataPairs {
  const { form } = compiled;
  for (const message of record.messages) report.include(message);
  const foreign = record.changed.filter(({ entered }) => entered && !namesInput(form, entered[0]));
  reportForeign(foreign, report);
  const typed = record.changed.flatMap((field) => (field.entered && !foreign.includes(field) ? [field.entered] : []));
  const { decimal, dateOrder } = options;
  return [...dataAsPrinted(compiled, record.data, report), ...readRecord(form, typed, { decimal, dateOrder }, report)];
}

/** Whoever returns a PDF can name its fields freely, and data may also set options and name files to enclose. */
function namesInput(form: Form, name: string): boolean {
  try {
    const { item, option, indexes } = slotFor(form, name);
    return option === 'value' && indexes.length === 0 && !!item && hasEnteredValue(item);
  } catch (error) {
    if (error instanceof FormError) return false;
    throw error;
  }
}
