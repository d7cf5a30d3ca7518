import type { FormError } from '../../base/messages.js';
import { type DataValue, TypedValue } from '../index.js';

/** A cell that has no value to give, such as `#DIV/0!`. It fails its record only if its column is used. */
export class BrokenCell {
  constructor(
    readonly reason: string,
    readonly hint?: string,
  ) {}
}

export type DataCell = DataValue | TypedValue | BrokenCell;

/** One record as read from its file. */
export interface Row {
  /** Where it starts: a line of text, or a row of a sheet. */
  readonly line: number | undefined;
  /** The rows of a table share this array. */
  readonly columns: readonly string[];
  readonly cells: readonly DataCell[];
  /** Why it cannot be read. */
  readonly fault?: FormError;
  /** Set if a quoted cell spans lines that look like records: words for a message that name those lines. */
  readonly embeddedRecords?: string | undefined;
  /** It has fewer cells than the header. */
  readonly isShort?: boolean;
  /** It is the last row, and starts with a word such as Total. */
  readonly looksLikeTotal?: boolean;
  /** `extract` wrote it, so its values are already in the form's own notation. */
  readonly isExtracted?: boolean;
}

/** A file of records, which can be read any number of times. */
export interface DataTable {
  /** Absent for JSON, where each record has its own keys. */
  readonly columns?: readonly string[];
  /** Cells are separated by semicolons, which suggests a decimal comma. */
  readonly hasSemicolons?: boolean;
  /** A workbook that `extract` wrote. Its cells are typed as text, so they have no escapes to remove. */
  readonly isVerbatim?: boolean;
  rows(): AsyncIterable<Row>;
}

export interface RowOptions {
  /** The encoding of a text file without a byte-order mark, such as `windows-1251`. */
  encoding?: string | undefined;
  /** The separator of a CSV file's cells. A comma, a semicolon, a tab or a bar is detected automatically. */
  delimiter?: string | undefined;
  /** The name of the XLSX sheet to read; the first visible one by default. */
  sheet?: string | undefined;
  /** Leaves out the rows that an XLSX sheet hides, by hand or by a filter. */
  skipHidden?: boolean | undefined;
}

/** Whether a heading is one that the batch uses. The row with the most such headings is taken as the header. */
export type IsKnown = (heading: string) => boolean;

/** A cell's text for use in headings and file names. Dates are in ISO 8601. */
export function shownText(cell: DataCell): string {
  if (typeof cell === 'string') return cell;
  if (cell instanceof TypedValue) return cell.isDateTime ? cell.exact : cell.shown;
  if (cell instanceof Date) return Number.isNaN(cell.getTime()) ? '' : cell.toISOString().replace('T00:00:00.000Z', '');
  return cell instanceof BrokenCell ? cell.reason : String(cell ?? '');
}

export const isBlank = (cell: DataCell): boolean => !(cell instanceof TypedValue) && shownText(cell).trim() === '';
