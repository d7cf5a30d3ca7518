/** Converts a form's text to Unicode: symbol fonts, Windows control codes and line ends. */
import { requireFrom } from '../platform/lazy.js';
import { iconv } from './code-pages.js';

/** A font such as Wingdings, whose letters are drawn as symbols. */
export interface SymbolFont {
  /** The name of its table in `dingbat-to-unicode`. */
  readonly font: string;
  /** Symbols that override the table's, by letter. */
  readonly overrides: Readonly<Record<string, string>>;
}

const TAB = '    ';
const NEEDS_CLEANING = /[\t\v\f\r\x80-\x9f\u2028\u2029]/;

/** The result has line feeds as its only line ends, and no tabs. */
export function toUnicode(text: string, symbols: SymbolFont | undefined): string {
  const mapped = symbols ? text.replace(/\S/gu, (mark) => symbolFor(mark, symbols)) : text;
  if (!NEEDS_CLEANING.test(mapped)) return mapped;
  return mapped
    .replace(/\r\n?|[\v\f\u2028\u2029]/g, '\n')
    .replaceAll('\t', TAB)
    .replace(/[\x80-\x9f]/g, fromWindows1252);
}

/** Windows programs wrote their curly quotes and dashes as references to these control codes. */
function fromWindows1252(control: string): string {
  const character = iconv().decode(Buffer.from(control, 'latin1'), 'windows-1252');
  return character === '\ufffd' ? control : character;
}

function symbolFor(mark: string, { font, overrides }: SymbolFont): string {
  let code = mark.codePointAt(0) ?? 0;
  // Windows maps symbol fonts into this private-use range.
  if (code >= 0xf020 && code <= 0xf0ff) code -= 0xf000;
  else if (code > 0xff) {
    const [byte = 0] = iconv().encode(mark, 'windows-1252');
    if (byte < 0x80) return mark;
    code = byte;
  }
  const table: typeof import('dingbat-to-unicode') = requireFrom(import.meta.url)('dingbat-to-unicode');
  return overrides[String.fromCharCode(code)] ?? table.codePoint(font, code)?.string ?? mark;
}
