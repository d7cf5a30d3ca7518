import { attempt } from '../base/attempt.js';
import type { FormError, Message } from '../base/messages.js';
import type { PassedOver } from '../find/index.js';
import type { Host } from '../platform/host.js';
import { bytesOfInput, dateOfInput, type FormInput } from '../read/index.js';
import type { Mapping } from './map.js';
import type { BatchResult, SourceFile } from './options.js';
import { type PacketForm, stringify, type Task } from './plan.js';
import { sha256 } from './snapshot.js';
import { toPairs, type Values } from './values.js';

/** A record, as far as it is known before it is printed. */
export interface PendingRecord {
  readonly input: string;
  readonly line?: number | undefined;
  /** As `Task.name`, before it is made unique. */
  readonly name: string;
  readonly messages: readonly Message[];
  /** What to print, or why there is nothing. */
  readonly work: Pick<Task, 'names' | 'values' | 'form' | 'earlierCopies'> | FormError;
  /** Changes with all that is the record's own. Undefined when that holds a `writeonly` value, which could be guessed from a hash. */
  readonly content?: string | undefined;
  /** A hash that tells this record from others, whatever the options. No `writeonly` value goes into it. */
  readonly identity?: string | undefined;
  readonly group?: BatchResult['group'];
  /** Only for a form that is converted. */
  readonly about?: Pick<BatchResult, 'source' | 'duplicateOf' | 'mail'>;
}

export function sourceFileOf(input: FormInput, host: Host): SourceFile | undefined {
  const bytes = attempt(() => bytesOfInput(input, host));
  if (!bytes) return undefined;
  const modified =
    dateOfInput(input, host)
      ?.toISOString()
      .replace(/\.\d+Z$/, 'Z') ?? null;
  return { sha256: sha256(bytes), bytes: bytes.length, modified };
}

/** A form's input without its date, which is no reason to print it again. */
export const undated = (input: FormInput): unknown =>
  input instanceof Object && 'modified' in input ? { ...input, modified: undefined } : input;

/** A record's values as text. */
export function contentOf(record: Values): string {
  const isPlain = record.values.every((value) => typeof value === 'string');
  return (isPlain ? JSON.stringify : stringify)(toPairs(record));
}

/** Stored manifests hold this hash, so the same text must always give the same one. */
export const identityOfText = (text: Uint8Array | string): string => sha256(text).slice(0, 16);

/** The order of the columns does not count, nor do empty cells. Only the values that `isPublic` accepts go into it. */
export function identityOf({ names, values }: Values, isPublic?: (name: string) => boolean): string {
  const cells: string[] = [];
  for (const [at, name] of names.entries()) {
    const value = values[at] ?? '';
    if (value === '' || isPublic?.(name) === false) continue;
    cells.push(`${name}\0${typeof value === 'string' ? value : stringify(value)}`);
  }
  return identityOfText(cells.sort().join('\0'));
}

/** The rows of a file, or the forms in a folder. */
export interface RecordSource {
  readonly map?: readonly Mapping[] | undefined;
  readonly packet?: readonly PacketForm[];
  /** See `NameTemplate.fixedFolder`. */
  readonly fixedFolder?: string | undefined;
  /** Whether names only count the records, so that a name says nothing of which record has it. */
  readonly namesByPosition?: boolean;
  /** Checks all that can be checked before any work, and gives the number of records where that is known. */
  survey(): Promise<number | undefined>;
  records(): AsyncIterable<PendingRecord | PassedOver>;
}

export const FORM_EXTENSION = /(\.(ufdl?|frm|xfdl?|xml))?(\.gz)?$/i;
