/** Reads the fields of a fillable PDF, as render-pdf/fields/ wrote them and another program has filled them. */

import { quote, type Report, shortList } from '../base/messages.js';
import { numbered } from '../form/namesakes.js';
import { type FormField, Name, type ParsedPdf, PdfString, type PdfValue, Stream } from '../read/pdf/index.js';
import { writtenCount } from './pdf-widgets.js';

export interface FieldValue {
  /** As data names it. */
  readonly name: string;
  readonly value: string | readonly string[];
  /** A check or a radio, whose value is not typed. */
  readonly isSwitch?: true;
  /** The name and value to fill the form with. Undefined if the field still has its default value. */
  readonly entered: readonly [name: string, value: string | readonly string[]] | undefined;
}

const NAME = /^(?:record ([1-9]\d{0,6})\.)?([^.]+\..+?)(?: \(radios\))?$/s;
const RADIO = 1 << 15;
const OFF = 'Off';

export const spellingOf = ({ value }: FieldValue): string => (typeof value === 'string' ? value : value.join(' '));

export const typedIn = (field: FieldValue): string | undefined =>
  field.entered && !field.isSwitch ? spellingOf(field) : undefined;

/** By the number of their record, from 1. */
export function fieldsByRecord(
  pdf: ParsedPdf,
  fields: readonly FormField[],
  report: Report,
): Map<number, FieldValue[]> {
  const records = new Map<number, FieldValue[]>();
  const foreign: FieldValue[] = [];
  const counts = new Map<string, number>();
  // A program that copies pages may keep only the last part of each name.
  const hasBareNames = !fields.some(({ name }) => NAME.test(name));
  for (const field of fields) {
    const [, record = '1', own = hasBareNames ? field.name : ''] = NAME.exec(field.name) ?? [];
    // Where the pages of several PDFs were joined, a name comes more than once.
    const count = (counts.get(field.name) ?? 0) + 1;
    counts.set(field.name, count);
    const name = numbered(own || field.name, count > 1 ? count : undefined);
    const value = field.type === 'Btn' ? switchValue(pdf, field, name) : textValue(pdf, field, name);
    if (own === '') foreign.push(value);
    else if (!records.get(Number(record))?.push(value)) records.set(Number(record), [value]);
  }
  const missing = writtenCount(pdf) - (fields.length - foreign.length);
  if (missing > 0) {
    const message = `${missing} of the PDF's fields were flattened or removed, so what was typed there cannot be read`;
    report.warning('fields-changed', message, { hint: 'ask for a copy that was saved, not printed or flattened' });
  }
  reportForeign(foreign, report);
  return records;
}

const MOST_FOREIGN_NAMED = 20;

export function reportForeign(fields: readonly FieldValue[], report: Report): void {
  if (fields.length === 0) return;
  const named = fields
    .toSorted((a, b) => Number(!a.entered) - Number(!b.entered))
    .map((field) => (field.entered ? `${field.name} with ${quote(spellingOf(field), 200)}` : field.name));
  const list = shortList(named, MOST_FOREIGN_NAMED);
  report.warning('fields-changed', `another program has added fields, which are not read: ${list}`);
}

/** Viewers end lines in any of three ways. A long text may be a stream, and several choices are an array. */
export function textsOf(pdf: ParsedPdf, value: PdfValue): string[] {
  return (Array.isArray(value) ? value : [value]).flatMap((listed) => {
    const each = pdf.get(listed);
    const string = each instanceof Stream ? new PdfString(pdf.decode(each)) : each;
    if (string instanceof Name) return Buffer.from(string.text, 'latin1').toString();
    return string instanceof PdfString && string.text !== '' ? string.text.replace(/\r\n?/g, '\n') : [];
  });
}

function textValue(pdf: ParsedPdf, field: FormField, name: string): FieldValue {
  const [now, written] = [textsOf(pdf, field.inherited('V')), textsOf(pdf, field.inherited('DV'))];
  const value = now.length > 1 ? now : (now[0] ?? '');
  const isSame = now.length === written.length && now.every((text) => written.includes(text));
  return { name, value, entered: isSame ? undefined : [name, value] };
}

function switchValue(pdf: ParsedPdf, field: FormField, name: string): FieldValue {
  const stateIn = (value: PdfValue) => textsOf(pdf, value)[0] ?? OFF;
  const [held, written] = [stateIn(field.inherited('V')), stateIn(field.inherited('DV'))];
  // Some programs change only what a widget shows, and others only what its field holds.
  const shown = field.widgets.map((widget) => stateIn(pdf.get(widget, 'AS'))).find((each) => each !== OFF) ?? OFF;
  const state = held === written ? shown : held;
  const value = state === OFF ? 'off' : 'on';
  if ((Number(field.inherited('Ff')) & RADIO) === 0) {
    return { name, value, isSwitch: true, entered: state === written ? undefined : [name, value] };
  }
  const tag = state === OFF ? written : state;
  const radio = tag.includes('.') || !name.includes('.') ? tag : `${name.split('.')[0]}.${tag}`;
  return {
    name,
    value: state === OFF ? '' : state,
    isSwitch: true,
    entered: state === written ? undefined : [radio, value],
  };
}
