import { fatal, quote, type Report } from '../base/messages.js';
import { isAscii, isUtf8 } from '../platform/bytes.js';
import { iconv } from './code-pages.js';

/** Detects UTF-16 by its byte-order mark, or by the zero bytes in the ASCII that every form starts with. */
export function utf16Of(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  const [a, b, c, d] = bytes;
  if ((a === 0xff && b === 0xfe) || (a && b === 0 && c && d === 0)) return 'utf-16le';
  if ((a === 0xfe && b === 0xff) || (a === 0 && b && c === 0 && d)) return 'utf-16be';
  return undefined;
}

const XML_ENCODING = /^\s*<\?xml[^>]*?encoding\s*=\s*["']([^"']*)["']/;
/** A sign that a file is UTF-8 with some damage, not text in a code page. */
const UTF8_LETTER = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}/;

/** Decodes a form or an include. Where the bytes and the XML declaration disagree, the bytes win. */
export function decodeText(bytes: Buffer, name: string, report: Report): string {
  const utf16 = utf16Of(bytes);
  if (utf16) return new TextDecoder(utf16).decode(bytes);

  const declared = XML_ENCODING.exec(bytes.toString('latin1', 0, 1024))?.[1];
  const legacy = declared !== undefined && !/^(utf|ucs|unicode)/i.test(declared) ? declared : undefined;
  if (isAscii(bytes) && !bytes.includes(0x1b)) return bytes.toString('latin1');
  if (isUtf8(bytes) && !/2022/.test(legacy ?? '')) {
    if (legacy) report.warning('encoding', `${name} declares ${quote(legacy)} but is UTF-8, and was read as UTF-8`);
    return new TextDecoder().decode(bytes);
  }
  if (legacy) return decodeLegacy(bytes, legacy, name, report);

  // UFDL declares no encoding, and its viewer wrote Windows-1252, so that alone is no reason to warn.
  if (declared !== undefined || /^(\xef\xbb\xbf|\s*<)/.test(bytes.toString('latin1', 0, 64))) {
    report.warning('encoding', `${name} is not valid UTF-8, and was read as Windows-1252`, {
      hint: 'if letters look wrong, name the true encoding in the XML declaration',
    });
  } else if (UTF8_LETTER.test(bytes.toString('latin1'))) {
    report.warning('encoding', `${name} is not valid UTF-8, and was read as Windows-1252`, {
      hint: 'part of it looks like UTF-8; if letters look wrong, take out the stray bytes',
    });
  }
  return decodeWindows1252(bytes.subarray(bytes[0] === 0xef ? 3 : 0));
}

function decodeLegacy(bytes: Buffer, encoding: string, name: string, report: Report): string {
  // Windows programs call their code page ISO-8859-1, and use its curly quotes and dashes all the same.
  const text = /^(iso[-_]?8859[-_]1|latin-?1|(us-)?ascii|windows-1252)$/i.test(encoding)
    ? decodeWindows1252(bytes)
    : iconv().encodingExists(encoding)
      ? iconv().decode(bytes, encoding)
      : decodeWithIcu(bytes, encoding, name);
  if (text.includes('\ufffd')) {
    report.error('encoding', `${name} holds bytes that are not ${quote(encoding)}; each is printed as \ufffd`);
  }
  return text;
}

/** It differs from Latin-1, which Node decodes many times faster, only in these 32 bytes. */
function decodeWindows1252(bytes: Buffer): string {
  return bytes
    .toString('latin1')
    .replace(/[\x80-\x9f]+/g, (run) => iconv().decode(Buffer.from(run, 'latin1'), 'windows-1252'));
}

function decodeWithIcu(bytes: Buffer, encoding: string, name: string): string {
  try {
    return new TextDecoder(encoding).decode(bytes);
  } catch {
    throw fatal('encoding', `${name} declares the unknown encoding ${quote(encoding)}`);
  }
}
