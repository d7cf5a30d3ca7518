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

/** One record as its file has it. */
export interface Row {
  /** Where it starts: a line of text, or a row of a sheet. */
  readonly line: number | undefined;
  /** The rows of a table share this array. */
  readonly columns: readonly string[];
  readonly cells: readonly DataCell[];
  /** Why it cannot be read. */
  readonly fault?: FormError;
  /** Says which lines, that may be records, one of its cells holds. */
  readonly swallows?: string | undefined;
  /** It has fewer cells than the header. */
  readonly isShort?: boolean;
  /** It is the last, and starts with a word such as Total. */
  readonly looksLikeTotal?: boolean;
  /** `extract` wrote it, so its values are as a form stores them. */
  readonly isExtracted?: boolean;
}

/** A file of records, which can be read any number of times. */
export interface DataTable {
  /** Absent where each record names its own. */
  readonly columns?: readonly string[];
  /** Cells are separated by semicolons, as where the comma is the decimal sign. */
  readonly hasSemicolons?: boolean;
  /** Its cells are text that no spreadsheet would change, so `extract` has put no marks on them. */
  readonly isVerbatim?: boolean;
  rows(): AsyncIterable<Row>;
}

export interface RowOptions {
  /** The encoding of a text file without a byte-order mark, such as `windows-1251`. */
  encoding?: string | undefined;
  /** What separates the cells of a CSV file; found by itself when it is a comma, a semicolon, a tab or a bar. */
  delimiter?: string | undefined;
  /** The name of the XLSX sheet to read; the first visible one by default. */
  sheet?: string | undefined;
  /** Leaves out the rows that an XLSX sheet hides, by hand or by a filter. */
  skipHidden?: boolean | undefined;
}

/** Whether a heading is one that the batch has a use for. The header is the row with most of them. */
export type IsKnown = (heading: string) => boolean;

/** For headings and the names of files, in which a date is in ISO 8601. */
export function shownText(cell: DataCell): string {
  if (typeof cell === 'string') return cell;
  if (cell instanceof TypedValue) return cell.isMoment ? cell.exact : cell.shown;
  if (cell instanceof Date) return Number.isNaN(cell.getTime()) ? '' : cell.toISOString().replace('T00:00:00.000Z', '');
  return cell instanceof BrokenCell ? cell.reason : String(cell ?? '');
}

export const isBlank = (cell: DataCell): boolean => !(cell instanceof TypedValue) && shownText(cell).trim() === '';
