import { posix } from 'node:path';
import { fatal, quote } from '../base/messages.js';
import { foldHeading } from '../fill/index.js';
import { safeFileName } from '../form/attachments.js';

const PLACEHOLDER = /\{\{([^{}]*)\}\}/g;
const ROW = /^\s*row(?::(\d\d?))?\s*$/;

/** `{{COLUMN}}`, `{{row}}`, `{{row:5}}` and `{{form}}` between fixed text, whose slashes make folders. */
export class NameTemplate {
  /** The headings that it uses. */
  readonly columns: string[];
  readonly #text: string;
  readonly #form: string;

  constructor(text: string, form: string) {
    this.#text = text;
    this.#form = form;
    if (/\{\{|\}\}/.test(text.replace(PLACEHOLDER, ''))) {
      throw fatal('usage', `the name ${quote(text)} has braces that do not pair`, { hint: "write '{{NAME}}-{{row}}'" });
    }
    const names = [...text.matchAll(PLACEHOLDER)].map(([, name = '']) => name.trim());
    this.columns = names.filter((name) => name !== 'form' && !ROW.test(name));
  }

  /** `cell` takes a folded heading. */
  fill(row: number, cell: (column: string) => string, clean = (text: string) => text): string {
    return this.#text.replace(PLACEHOLDER, (_, name: string) => {
      const [isRow, width = '0'] = ROW.exec(name) ?? [];
      if (isRow) return String(row).padStart(Number(width), '0');
      return clean(name.trim() === 'form' ? this.#form : cell(foldHeading(name)));
    });
  }

  /** A path without its extension that stays inside the output folder, whatever the data holds. */
  stem(row: number, cell: (column: string) => string, extension: string): string {
    const path = this.fill(row, cell, (text) => text.replace(/[\\/]/g, '_').replace(/\s+/g, ' '));
    const ownExtension = this.#text.toLowerCase().endsWith(extension);
    const parts = (ownExtension ? path.slice(0, path.length - extension.length) : path).split(/[\\/]/);
    return parts.map((part) => (/^[\s.-]*$/.test(part) ? '_' : safeFileName(part))).join('/');
  }

  /** The folder of every record's file, as a path from the output folder. Undefined where it depends on the record. */
  get fixedFolder(): string | undefined {
    const [one, other] = [1, 2].map((row) => posix.dirname(this.stem(row, () => String(row), '')));
    return one === other ? one : undefined;
  }

  checkStaysInside(): void {
    if (!/^[\\/]|^[a-z]:|(^|[\\/])\.\.([\\/]|$)/i.test(this.#text)) return;
    throw fatal('usage', `the name ${quote(this.#text)} leads out of the output folder`, {
      hint: 'choose that with -o',
    });
  }
}
