/** The options of the library's functions, and the table of back ends that the option `format` selects from. */
import type { BlankOptions } from './account/index.js';
import type { LimitOptions } from './base/limits.js';
import { FormError, fatal, quote } from './base/messages.js';
import type { BackEnd, OutputFile } from './document.js';
import type { FormulaOptions } from './evaluate/formulas/index.js';
import type { FunctionPackage } from './evaluate/index.js';
import type { FillOptions } from './fill/index.js';
import type { AttachmentOptions } from './form/attachments.js';
import type { FontOptions, SheetOptions } from './layout/index.js';
import { type Host, reasonOf } from './platform/host.js';
import { importDefault, modulePath } from './platform/user-module.js';
import type { HtmlOptions } from './render-html/index.js';
import type { PdfOptions } from './render-pdf/index.js';
import type { SignatureOptions } from './sign/index.js';

export type { Paper } from './layout/index.js';

export type Format = 'pdf' | 'html' | 'png';

/** `Uint8Array<ArrayBuffer>`, which `Response` and `Blob` ask for, written so that TypeScript before 5.7 accepts it. */
export type OutputBytes = ReturnType<Uint8Array['slice']>;

/** What every function that opens a form takes. */
export interface FormOptions extends FillOptions, LimitOptions {
  /** Folders that includes may come from, besides the form's own. */
  includeDirs?: readonly string[];
  /** Fixes the clock: a date, or ISO 8601 text, whose offset then is the form's time zone. */
  now?: Date | string;
  /** Functions of your own, which computes call as `package_name.function(...)`. */
  packages?: readonly FunctionPackage[];
  /** What XFL and Campground Master formulas can reach besides their fields. */
  formulas?: FormulaOptions;
  host?: Host;
}

/** The options that decide the captions of picture pages. */
export type CaptionOptions = Pick<SheetOptions, 'ocr' | 'ocrText' | 'ocrData' | 'lang'>;

export interface LayoutOptions extends FormOptions, FontOptions, CaptionOptions {}

export interface PrintOptions extends LayoutOptions, SheetOptions, SignatureOptions {}

export interface RenderOptions extends PrintOptions, BlankOptions, AttachmentOptions, PdfOptions, HtmlOptions {
  /** Turns each editable input into a PDF field. Only for a PDF that is not sealed. */
  fillable?: boolean;
  /** PDF by default. A module is run as code, so its path must not come from someone you do not trust. */
  format?: Format | BackEnd | URL | (string & {});
  /** The resolution of PNG output; 120 by default, which makes a form pixel an image pixel. */
  dpi?: number;
}

/** A row of the table of back ends. */
export interface OutputFormat {
  /** Without the dot. It is empty for a back end that is passed as an object and states none. */
  readonly extension: string;
  /** Other extensions that select this format in the name of an output file. */
  readonly otherExtensions?: readonly string[];
  /** Whether it can join records in one file, carry a seal, and have fields to type in. */
  readonly can: { readonly merge?: true; readonly seal?: true; readonly fields?: true };
  /** The command's flags that only this format acts on, besides those that follow from `can`. */
  readonly flags?: readonly string[];
  /** What it gets as attachments. `all` adds the form's source and data to the files that the form encloses. */
  readonly attaches: 'all' | 'enclosures' | 'nothing';
  /** Set where a record may give several files, which are then numbered. */
  readonly numbersFiles?: true;
  /** Set where the output must not be written to a terminal. */
  readonly isBinary?: true;
  /** Loads the back end's code, which is not imported before it is needed. */
  backEnd(options: RenderOptions): Promise<BackEnd>;
}

/** The built-in back ends. The command, batch, the pool and the pipeline know them only from here. */
export const FORMATS: Readonly<Record<Format, OutputFormat>> = {
  pdf: {
    extension: 'pdf',
    can: { merge: true, seal: true, fields: true },
    flags: ['attach-writeonly'],
    attaches: 'all',
    isBinary: true,
    backEnd: async (options) => (await import('./render-pdf/index.js')).pdfBackEnd(options),
  },
  html: {
    extension: 'html',
    otherExtensions: ['htm'],
    can: {},
    flags: ['assets', 'template'],
    attaches: 'enclosures',
    backEnd: async (options) => (await import('./render-html/index.js')).htmlBackEnd(options),
  },
  png: {
    extension: 'png',
    can: {},
    flags: ['dpi'],
    attaches: 'nothing',
    numbersFiles: true,
    isBinary: true,
    backEnd: async (options) => (await import('./render-png/index.js')).pngBackEnd(options),
  },
};

export const FORMAT_NAMES = Object.keys(FORMATS) as Format[];

export const isBuiltIn = (format: unknown): format is Format => FORMAT_NAMES.includes(format as Format);

/** Whether the option `format` is the path or URL of a module. A bare word never is, so that a typing error loads nothing. */
export function namesModule(format: unknown): format is string | URL {
  return format instanceof URL || (typeof format === 'string' && /^file:|\.[cm]?[jt]s$/i.test(format));
}

/** A module's location as an absolute path, which can go to a thread and does not depend on the current folder. */
export function withModulePath<Given>(format: Given): Given | string {
  try {
    return namesModule(format) ? modulePath(format) : format;
  } catch {
    throw fatal('usage', `a back end is loaded only from a local file, not from ${format}`);
  }
}

/** The row for the option `format`. It imports a user's module, but no built-in back end. */
export async function loadFormat(format: unknown = 'pdf'): Promise<OutputFormat> {
  if (isBuiltIn(format)) return FORMATS[format];
  if (namesModule(format)) return loadModule(String(withModulePath(format)), String(format));
  if (hasWrite(format)) return usersFormat(extensionOf(format) ?? '', format);
  const problem =
    typeof format === 'string' ? `there is no format ${quote(format)}` : 'the format has no write function';
  const hint = `use ${FORMAT_NAMES.join(', ')} or the path of a back end's module, such as ./svg.js`;
  throw fatal('usage', problem, { hint });
}

/** Returns the format, or throws if the options ask for something that it cannot do. */
export function checkSupport<Row extends Pick<OutputFormat, 'can'>>(
  format: Row,
  { merge, seal, fillable }: Pick<RenderOptions, 'seal' | 'fillable'> & { merge?: boolean | undefined },
): Row {
  const { can } = format;
  if (merge && !can.merge) throw fatal('usage', 'only PDFs can be merged');
  if (seal && !can.seal) throw fatal('usage', 'only a PDF can be sealed');
  if (fillable && (seal || !can.fields)) throw fatal('usage', 'only a PDF that is not sealed can be fillable');
  return format;
}

function usersFormat(extension: string, backEnd: BackEnd): OutputFormat {
  return { extension, can: {}, attaches: 'all', numbersFiles: true, backEnd: async () => backEnd };
}

const hasWrite = (value: unknown): value is BackEnd => typeof (value as BackEnd | undefined)?.write === 'function';

/** It becomes part of file names, so it cannot hold a separator. */
function extensionOf({ extension }: BackEnd): string | undefined {
  return typeof extension === 'string' ? /^\.?(\w+(?:\.\w+)*)$/.exec(extension)?.[1] : undefined;
}

/** Its faults are reported under its name, so that they are not taken for faults of formpress. */
async function loadModule(path: string, name: string): Promise<OutputFormat> {
  const backEnd = await importDefault(path).catch((error: unknown) => {
    throw fatal('usage', `cannot load the back end ${name}: ${reasonOf(error)}`);
  });
  const hint = "its default export must be like { extension: 'svg', write(document, context) { ... } }";
  if (!hasWrite(backEnd)) throw fatal('usage', `the back end ${name} exports no write function`, { hint });
  const extension = extensionOf(backEnd);
  if (!extension) throw fatal('usage', `the back end ${name} exports no valid extension`, { hint });
  return usersFormat(extension, {
    async write(document, context) {
      try {
        const files = await backEnd.write(document, context);
        if (Array.isArray(files) && files.length > 0 && files.every(isOutputFile)) return files;
        throw new Error('write must return an array of one or more { bytes: Uint8Array }');
      } catch (error) {
        throw error instanceof FormError
          ? error
          : fatal('write-failed', `the back end ${name} failed: ${reasonOf(error)}`);
      }
    },
  });
}

function isOutputFile(file: OutputFile | undefined): boolean {
  return file?.bytes instanceof Uint8Array && (file.path === undefined || typeof file.path === 'string');
}
