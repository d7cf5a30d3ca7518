import type { BlankOptions } from './account/index.js';
import type { LimitOptions } from './base/limits.js';
import type { BackEnd } from './document.js';
import type { FormulaOptions } from './evaluate/formulas/index.js';
import type { FunctionPackage } from './evaluate/index.js';
import type { FillOptions } from './fill/index.js';
import type { AttachmentOptions } from './form/attachments.js';
import type { FontOptions, SheetOptions } from './layout/index.js';
import type { Host } from './platform/host.js';
import type { HtmlOptions } from './render-html/index.js';
import type { PdfOptions } from './render-pdf/index.js';
import type { SignatureOptions } from './sign/index.js';

export type { Paper } from './layout/index.js';

export type Format = 'pdf' | 'html' | 'png';

/** `Uint8Array<ArrayBuffer>`, which `Response` and `Blob` ask for, in words that TypeScript before 5.7 knows too. */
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

export interface LayoutOptions extends FormOptions, FontOptions {}

export interface PrintOptions extends LayoutOptions, SheetOptions, SignatureOptions {}

export interface RenderOptions extends PrintOptions, BlankOptions, AttachmentOptions, PdfOptions, HtmlOptions {
  /** Makes what can be edited a field to type in. Only for a PDF that is not sealed. */
  fillable?: boolean;
  /** PDF by default. */
  format?: Format | BackEnd;
  /** The resolution of PNG output; 120 by default, which makes a form pixel an image pixel. */
  dpi?: number;
}
