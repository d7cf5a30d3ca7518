import { extname } from 'node:path';
import { FORMAT_NAMES, FORMATS, type Format, namesModule, type OutputFormat } from '../options.js';
import { flagGroup, UsageError } from './command.js';
import { FILL_FLAGS } from './fill-flags.js';
import { FORM_FLAGS, LAYOUT_FLAGS, PRINT_FLAGS } from './flags.js';
import { HTML_FLAGS } from './html-flags.js';
import { SIGNATURE_FLAGS } from './keys.js';
import { OCR_FLAGS } from './ocr-flags.js';
import { PDF_FLAGS } from './pdf-flags.js';

export const FORMAT_FLAGS = flagGroup({
  title: 'Output',
  flags: {
    format: {
      choices: FORMAT_NAMES,
      alsoAccepts: namesModule,
      help: "Or a back end's module, such as ./svg.js; by default the output's extension, or else pdf",
    },
    dpi: { value: 'N', range: { min: 10, max: 1200 }, help: 'The resolution of PNG output; 120 by default' },
  },
  options: ({ format, dpi }) => ({ format, dpi }),
});

const VERDICT_FLAGS = flagGroup({
  title: 'Messages',
  flags: {
    blank: {
      value: 'FORM_OR_FOLDER',
      multiple: true,
      input: true,
      help: "Empty templates; a value that equals its template's is no entry, and no reason for review",
    },
  },
  options: ({ blank }) => ({ blank }),
});

/** The flags of every command that renders. The options of a group that is added here are passed to the library. */
export const RENDER_FLAGS = [
  FORMAT_FLAGS,
  FORM_FLAGS,
  FILL_FLAGS,
  LAYOUT_FLAGS,
  PRINT_FLAGS,
  OCR_FLAGS,
  SIGNATURE_FLAGS,
  PDF_FLAGS,
  HTML_FLAGS,
  VERDICT_FLAGS,
] as const;

/** The flags that need a format that can do something. */
const NEEDS = { merge: 'merge', seal: 'seal', fillable: 'fields' } as const;

/** The flags that act on sheets. A saved form has none. */
const SHEET_FLAGS = ['pages', 'paper', 'outline', 'outline-inputs'];

function flagsFor({ flags = [], can }: OutputFormat): string[] {
  const needed = Object.entries(NEEDS).flatMap(([flag, ability]) => (can[ability] ? flag : []));
  return [...SHEET_FLAGS, ...flags, ...needed];
}

/** Refuses a flag that the format would ignore. `format` is undefined where forms are saved. */
export function checkFlagsFit(
  name: string,
  format: OutputFormat | undefined,
  flags: Readonly<Record<string, unknown>>,
): void {
  const accepted = format ? flagsFor(format) : [];
  for (const [flag, value] of Object.entries(flags)) {
    if (!value || accepted.includes(flag)) continue;
    const takers = FORMAT_NAMES.filter((each) => flagsFor(FORMATS[each]).includes(flag));
    if (takers.length > 0) throw new UsageError(`--${flag} is for ${takers.join(' and ')} output, not ${name}`);
  }
}

/** The built-in format that the extension of a file's name stands for. */
export function formatOfName(path: string): Format | undefined {
  const extension = extname(path).slice(1).toLowerCase();
  return FORMAT_NAMES.find((name) =>
    [FORMATS[name].extension, ...(FORMATS[name].otherExtensions ?? [])].includes(extension),
  );
}
