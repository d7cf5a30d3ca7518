import { Blanks } from '../account/index.js';
import { attempt } from '../base/attempt.js';
import { FormError, type Message, type Report } from '../base/messages.js';
import type { OutputFile } from '../document.js';
import { type DataPairs, readData } from '../fill/index.js';
import { withBlanksFound } from '../find/index.js';
import { type RenderOptions, withModulePath } from '../options.js';
import type { Host } from '../platform/host.js';
import type { FormInput } from '../read/index.js';
import type { Mapping } from './map.js';
import type { BatchOptions, StoredFile } from './options.js';
import type { Destination } from './record-writer.js';
import type { RecordFacts } from './report/facts.js';
import type { SheetPicture } from './report/pictures.js';
import { type FileSnapshot, sha256 } from './snapshot.js';
import type { Values } from './values.js';

/** One form of a packet, with its share of the map and of `set`. */
export interface PacketForm {
  readonly form: FormInput;
  readonly map: readonly Mapping[] | undefined;
  readonly set: DataPairs;
}

/** All that the records of a batch share. A thread or a queue worker needs nothing else. */
export interface BatchPlan {
  /** Absent when each task brings its own. */
  readonly form: FormInput | undefined;
  readonly options: RenderOptions & Pick<BatchOptions, 'formulas'>;
  readonly snapshot: FileSnapshot;
  /** When the batch began: the time of every record, unless `now` is given. */
  readonly time: number;
  readonly map: readonly Mapping[] | undefined;
  /** Set where each record fills several forms. `form` is then the first of them. */
  readonly packet?: readonly PacketForm[] | undefined;
  readonly strict: boolean;
  /** Each record is saved as a form, and not printed. */
  readonly savesForms?: true | undefined;
  /** In seconds. */
  readonly timeout: number;
  /** Where to write. Without it, outcomes carry their files. */
  readonly destination?: Destination | undefined;
  /** The temporary file of a merged PDF. */
  readonly merge?: { readonly path: string; readonly duplex: boolean } | undefined;
  /** Leaves this many bytes free in each PDF, for someone else to seal it. */
  readonly sealRoom?: number | undefined;
}

export interface Task extends Values {
  /** The path of its file without the extension, or its bookmark. */
  readonly name: string;
  /** `moreFollow` says that the thread's next task is likely to be another instance of the same form. */
  readonly form?:
    | { readonly input: FormInput; readonly snapshot: FileSnapshot; readonly moreFollow?: boolean }
    | undefined;
  /** What reading its row reported, if anything. The verdict in a PDF covers it. */
  readonly messages?: readonly Message[] | undefined;
  /** For a PDF: the copies that come before this one in the same file. `part` is a copy's form in a packet, whose last form the task itself fills. */
  readonly earlierCopies?: readonly (Values & { readonly part?: number })[] | undefined;
  /** For HTML: the shared folder, as a path from this page's. */
  readonly assets?: string | undefined;
  /** For a report: nothing is written, but a picture is drawn for each of these lists of messages. */
  readonly picturesOf?: readonly (readonly Message[])[] | undefined;
  /** Set on the last task of a merged PDF, which finishes the file and prints no record. */
  readonly endsMerge?: boolean;
}

export interface RecordOutcome {
  readonly messages: Message[];
  readonly failed?: boolean;
  readonly files?: OutputFile[];
  readonly stored?: StoredFile[];
  readonly pages?: [number, number];
  readonly facts?: RecordFacts | undefined;
  readonly pictures?: (SheetPicture | undefined)[];
}

/** Prints tasks somewhere. `run` rejects only when no further task could succeed. */
export interface Executor {
  /** How many tasks it should have under way, so as never to wait for the next. */
  readonly tasksAhead: number;
  run(task: Task): Promise<RecordOutcome>;
  close(): Promise<void>;
}

export function refuseMessages(messages: readonly Message[]): void {
  if (messages.length === 0) return;
  const message = `--strict allows no message, and there ${messages.length > 1 ? `are ${messages.length}` : 'is one'}`;
  throw new FormError({ severity: 'fatal', code: 'strict', message });
}

/**
 * The options that rendering takes. All that is not named here is passed on, so that a new one needs no wiring.
 * It reads the files that they name, so that the recording host has them in its snapshot.
 */
export function renderOptionsOf(options: BatchOptions, host: Host, report: Report): RenderOptions {
  const { data, output, name, merge, duplex, map, ignoreColumns, decimal, dateOrder, encoding, ...more } = options;
  const { delimiter, sheet, skipHidden, jobs, timeout, resume, strict, queue, signal, onStart, onMessage, ...most } =
    more;
  const {
    host: _,
    report: __,
    onPassedOver,
    groupBy,
    bag,
    nameEncoding,
    limits,
    assets,
    set,
    enclose,
    encloseDir,
    format,
    ...rest
  } = most;
  // The snapshot holds the reason for a failure, and the stage that needs the file words the message.
  const within = (folder: string, kinds: RegExp) =>
    attempt(() => host.listFiles(folder))?.filter((path) => kinds.test(path)) ?? [];
  const paths = [
    ...(rest.fontDirs ?? []).flatMap((folder) => within(folder, /\.(ttf|otf|ttc)$/i)),
    ...(rest.template === undefined ? [] : within(rest.template, /\.(hbs|css)$/i)),
    ...[...(rest.trust ?? []), rest.words, ...(rest.revocation ?? [])].filter((file) => typeof file === 'string'),
  ];
  for (const path of paths) attempt(() => host.readFile(path));
  // The search does not use the recording host, or every other file in their folders would be sent to the threads too.
  const withBlanks = withBlanksFound(rest, options.host);
  // Only reading them finds their includes, and a fault in one should stop the batch before it starts.
  Blanks.of(withBlanks, host);
  const values = readData({ set, enclose }, host, report);
  // Rows are normalised before they reach a thread, so only the values of `set` still need `decimal` and `dateOrder`.
  return {
    ...withBlanks,
    ...(format !== 'form' && { format: withModulePath(format) }),
    set: values,
    ...(values.length > 0 && { decimal, dateOrder }),
  };
}

/** `JSON.stringify` that also covers bytes, maps, dates, bigints, functions and numbers that are not finite. */
export function stringify(value: unknown): string {
  return JSON.stringify(value, function (this: Record<string, unknown>, key, each) {
    const raw = this[key];
    if (raw instanceof Uint8Array) return sha256(raw);
    if (raw instanceof ArrayBuffer) return sha256(new Uint8Array(raw));
    if (raw instanceof Map) return [...raw];
    if (raw instanceof Date) return { date: each };
    if (typeof raw === 'number' && !Number.isFinite(raw)) return { number: String(raw) };
    return typeof each === 'bigint' || typeof each === 'function' ? String(each) : each;
  });
}
