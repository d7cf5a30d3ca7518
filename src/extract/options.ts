import type { Message } from '../base/messages.js';
import type { DataRecord } from '../fill/index.js';
import type { CaptionOptions, LayoutOptions } from '../options.js';

export interface ExtractOptions
  extends CaptionOptions,
    Pick<
      LayoutOptions,
      'includeDirs' | 'now' | 'packages' | 'formulas' | 'limits' | 'fontDirs' | 'decimal' | 'dateOrder' | 'host'
    > {
  /** A `.jsonl`, `.xlsx` or `.csv` file to write. Each kind of form gets a sheet, or a CSV file named after this one. */
  output?: string | undefined;
  /** A folder for the files that people enclosed. */
  enclosures?: string | undefined;
  /** The encoding of the file names that are not UTF-8, on the disk and in ZIP files, such as `shift_jis`. */
  nameEncoding?: string | undefined;
  /** Also gives the words that are printed by each field. */
  captions?: boolean | undefined;
  /** Fails a form that has any message. */
  strict?: boolean | undefined;
  /** How many threads read; one for each core by default. */
  jobs?: number | undefined;
  /** In seconds, for one file; 120 by default. */
  timeout?: number | undefined;
  signal?: AbortSignal | undefined;
  /** Called once, with the number of files to read. */
  onStart?: ((total: number | undefined) => void) | undefined;
}

/** One form's values: a line of JSON Lines. */
export interface Extracted {
  file: string;
  title: string;
  /** The same for forms with the same title and the same fields. */
  kind: string;
  /** In a merged PDF: which of its records this is, from 1. */
  record?: number;
  /** What was entered, by `PAGE.ITEM`: a record for the option `data`. A table is a list of rows. */
  values: DataRecord;
  /** What the form works out from that. */
  computed: Record<string, string>;
  /** Of a PDF to type in: the text that was changed in its fields, as it was spelled there. */
  typed?: Record<string, string>;
  captions?: Record<string, string>;
  /** The fields that hold a `writeonly` value, or a copy of one. */
  withheld?: string[];
  /** The files that were written. */
  enclosures?: string[];
}

export type ExtractResult = { messages: Message[] } & (
  | ({ status: 'ok' } & Extracted)
  | { status: 'failed'; file: string; record?: number }
  | { status: 'passed-over'; file: string /** Such as "a JPEG picture". */; what: string }
);
