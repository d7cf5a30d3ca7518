import { type FormError, fatal } from '../base/messages.js';
import { type Host, reasonOf } from '../platform/host.js';
import type { FormInput } from '../read/index.js';
import type { NameOptions } from './name-encodings.js';

/** An e-mail's headers. Each is null if the e-mail has none. */
export interface Mail {
  /** Such as `Ada Byron <ada@example.org>`. */
  from: string | null;
  /** When it was sent, as in `2004-03-01T09:30:00Z`. */
  date: string | null;
  subject: string | null;
}

export interface Place {
  /** What messages call the file. One in a ZIP file is `mail.zip/entry`. */
  readonly name: string;
  /** From the folder that was given, with `/` between folders. It never leads upwards, so outputs can be named by it. */
  readonly path: string;
  /** Only if its path is not UTF-8: that path, as io/file-names.ts holds it. `hostFor` reads it under `name`. */
  readonly onDisk?: string | undefined;
  /** The innermost e-mail that the file lies in. */
  readonly mail?: Mail | undefined;
}

/** A form, which may yet turn out to be damaged. */
export interface FoundForm extends Place {
  readonly kind: 'form';
  /** A path, or the bytes of an entry in a ZIP file. */
  readonly input: FormInput;
  /** Only with the option `pdfs`. */
  readonly isPdf?: boolean;
  /** For a form in a ZIP file that has includes: itself and those, by their absolute paths. `hostFor` serves them. */
  readonly zipped?: ReadonlyMap<string, Uint8Array>;
  /** With `zipped`: the date of its entry. */
  readonly modified?: Date | undefined;
}

/** A file or folder that cannot be read. It is not passed over, because it may hold a form. */
export interface FailedFile extends Place {
  readonly kind: 'failed';
  readonly fault: FormError;
  readonly isFolder?: true;
}

export interface OtherFile extends Place {
  readonly kind: 'other';
  /** Such as "a JPEG picture". */
  readonly what: string;
}

export type FoundFile = FoundForm | FailedFile | OtherFile;

/** A file that is not a form. */
export interface PassedOver {
  input: string;
  /** What it is, such as "a JPEG picture". */
  what: string;
}

export interface FindOptions extends NameOptions {
  /** Lists the folders and reads the files. */
  readonly host?: Host | undefined;
  /** Gives PDFs as forms, where they would be passed over. */
  readonly pdfs?: boolean | undefined;
  /** Folders that includes may come from, besides a form's own. */
  readonly includeDirs?: readonly string[] | undefined;
  /** The run's own outputs, which may lie within a folder that is walked. */
  readonly leaveOut?: readonly string[] | undefined;
  /** For a project's folder: leaves out hidden files and node_modules, and lists a folder once if several links lead to it. */
  readonly isSourceTree?: boolean | undefined;
}

/** The path to open a file by. */
export const pathOnDisk = ({ name, onDisk }: Place): string => onDisk ?? name;

export const other = ({ name, path }: Place, what: string): OtherFile => ({ kind: 'other', name, path, what });

export function unreadable({ name, path }: Place, error: unknown): FailedFile {
  return { kind: 'failed', name, path, fault: fatal('unreadable-file', `cannot read ${name}: ${reasonOf(error)}`) };
}
