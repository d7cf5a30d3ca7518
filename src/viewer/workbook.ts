import { cellPieces } from '../base/xlsx-limits.js';
import { workbookBytes } from '../base/xlsx-writer.js';
import type { Document } from '../document.js';
import { FieldOrder, fieldsOf } from '../extract/index.js';
import type { Form } from '../form/model.js';

const HEADINGS = ['Name', 'Caption', 'Kind', 'Value'];

/** A row for each value, in reading order. A value that is too long for its cell goes on in the next ones. */
export async function workbookOf(form: Form, document: Document): Promise<Uint8Array> {
  const rows = new FieldOrder(form, document)
    .apply(form, fieldsOf(form))
    .filter(({ role, value }) => role !== 'table' && (role !== 'computed' || value !== ''))
    .map(({ name, caption = '', role, value }) => [name, cellPieces(caption)[0] ?? '', role, ...cellPieces(value)]);
  const sheet = { name: 'Values', headingRows: 1, rows: [HEADINGS, ...rows] };
  const pieces: Uint8Array[] = [];
  for await (const piece of workbookBytes([sheet])) pieces.push(piece);
  return Buffer.concat(pieces);
}
