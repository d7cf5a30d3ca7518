import type { Judgement } from '../account/index.js';
import type { Message } from '../base/messages.js';
import type { FormulaLanguage, FormulaOptions } from '../evaluate/formulas/index.js';
import type { DataPairs, DataRecord } from '../fill/index.js';
import type { RowOptions } from '../fill/rows/index.js';
import type { Mail, PassedOver } from '../find/index.js';
import type { OutputBytes, RenderOptions } from '../options.js';
import type { RecordFacts } from './report/facts.js';

export type Records = Iterable<DataRecord | DataPairs> | AsyncIterable<DataRecord | DataPairs>;

/**
 * For each item: the heading of a column, a text such as `{{Last}}, {{First}}`, or a formula over the columns, as in
 * `{ xfl: 'Qty * Price' }`. With `groupBy`, `{ group: '{{copy}} of {{copies}}' }` gives what only the group knows.
 * A `caption` is a note for the reader.
 */
export type ColumnMap = Readonly<
  Record<string, string | { readonly [Key in FormulaLanguage | 'column' | 'group' | 'caption']?: string }>
>;

export interface BatchOptions extends Omit<RenderOptions, 'data' | 'assets' | 'format'>, RowOptions {
  /** PDF by default. `form` saves each record in the form's own language, as `fill` does. */
  format?: RenderOptions['format'] | 'form';
  /** The records: a CSV, TSV, XLSX, JSON or JSON Lines file, or objects. Without it, each form is converted as it is. */
  data?: string | { name: string; bytes: Uint8Array } | Records | undefined;
  /** The folder to write to, or with `merge` the file. Without it nothing is written, and results carry `files`. */
  output?: string | undefined;
  /** Names each record's file, or its bookmark: `{{COLUMN}}`, `{{row}}`, `{{row:5}}` and `{{form}}`. */
  name?: string | undefined;
  /** Writes one PDF, with a bookmark a record. */
  merge?: boolean | undefined;
  /** Makes `output` a BagIt bag, with the records' files in its folder `data`. */
  bag?: boolean | undefined;
  /** The encoding of the file names that are not UTF-8, on the disk and in ZIP files, such as `shift_jis`. */
  nameEncoding?: string | undefined;
  /** With `merge`: starts each record on a front side. */
  duplex?: boolean | undefined;
  /** A map, or the path of a JSON file that holds one. */
  map?: string | ColumnMap | undefined;
  /** The heading of a column. The rows that share its value fill the rows of one form's table or grid. */
  groupBy?: string | undefined;
  /** What the formulas of a map may call. */
  formulas?: FormulaOptions;
  /** Columns that fill nothing. */
  ignoreColumns?: readonly string[] | undefined;
  /** For HTML: a folder for the fonts and the CSS that all pages share, as a path from `output`. */
  assets?: string | undefined;
  /** How many threads print; one for each core by default. */
  jobs?: number | undefined;
  /** The seconds after which a record, or the loading of the form, is ended; 120 by default. */
  timeout?: number | undefined;
  /** Keeps the files that the manifest in `output` shows to be up to date. */
  resume?: boolean | undefined;
  /** Fails a record on any message. */
  strict?: boolean | undefined;
  /** The URL of a Redis server, through which `formpress worker` processes do the printing. */
  queue?: string | undefined;
  /** The path of an HTML page that shows what failed or needs a look. It is written when the batch ends. */
  report?: string | undefined;
  /** The path of a CSV or XLSX file that lists every record. It is written when the batch ends. */
  index?: string | undefined;
  /** The path of a file of decisions, as the report saves it. The records that it covers get `accepted`. */
  accept?: string | undefined;
  /** Called for each file in a folder or ZIP file that is not a form. Such a file has no result. */
  onPassedOver?: ((file: PassedOver) => void) | undefined;
  /** Stops the batch, which then throws the signal's reason. What is written stays, for `resume`. */
  signal?: AbortSignal | undefined;
  /** Called once, before any work, with the number of records where that is known. */
  onStart?: ((total: number | undefined) => void) | undefined;
  /** Called with each message about the batch as a whole. Without it, they come with the next result. */
  onMessage?: ((message: Message) => void) | undefined;
}

export interface StoredFile {
  /** From the output folder, with `/` between folders on every system. */
  path: string;
  sha256: string;
}

/** The file of the form that a record was printed from. */
export interface SourceFile {
  sha256: string;
  bytes: number;
  /** When it was last changed, as in `2004-03-01T09:30:00Z`; null where that is not known. */
  modified: string | null;
}

/** Who looked at a record that needs review. `at` is the time as the file of decisions gives it. */
export interface Acceptance {
  by: string;
  at: string;
  note: string;
}

/** The result of one record. A line of the manifest holds the same. A record that failed has no verdict. */
export interface BatchResult extends Partial<Judgement>, RecordFacts {
  /** Counts the records from 1. */
  row: number;
  /** The form that was converted, or the file that the record is in. */
  input: string;
  /** Where in that file the record starts. */
  line?: number;
  /**
   * With `groupBy`: the group's value, how many copies of the form it takes, and the data's rows in this record, from 1.
   * `copy` says which of them this is, where each is a record of its own.
   */
  group?: { value: string; copy?: number; copies: number; rows: number[] };
  /** The form that was converted or filled. Absent if it could not be read, and in lines of 0.2.0 and earlier. */
  source?: SourceFile;
  /** The `input` of the first form of this run that has the same bytes. */
  duplicateOf?: string;
  /** The innermost e-mail that the form was attached to. */
  mail?: Mail;
  /** The file's path from the output folder; null when the record failed. */
  output: string | null;
  sha256: string | null;
  status: 'ok' | 'failed';
  messages: Message[];
  /** Set when a decision covers each of its reasons for review. The verdict stays `review`. */
  accepted?: Acceptance;
  /** Its other files: further sheets as PNG, or the fonts and CSS that it shares. */
  moreFiles?: StoredFile[];
  /** Its first and last page in a merged PDF. */
  pages?: [first: number, last: number];
  /** Set when `resume` found its files up to date. */
  kept?: true;
  /** Only without `output`. */
  files?: { readonly path: string; readonly bytes: OutputBytes }[];
}
