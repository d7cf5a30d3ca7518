/** Tells what a file is from how it starts. A doubtful file counts as a form, since users notice a failure sooner than a file passed over. */
import { FORM_FILE, startOfContent } from '../read/index.js';

/** How much of a file `typeOf` needs. */
export const START_BYTES = 32_768;

export const FORM = 'a form';
export const ZIP = 'a ZIP file';
export const EMAIL = 'an e-mail';
export const OUTLOOK = 'an Outlook message';
export const MBOX = 'a mailbox';
export const PDF = 'a PDF';
export const PART = 'a part of a UFDL form';
export const BINARY = 'binary data';

/** The types that containers.ts has a reader for. */
const CONTAINERS = [ZIP, EMAIL, OUTLOOK, MBOX] as const;
export type ContainerType = (typeof CONTAINERS)[number];
export const isContainer = (type: string): type is ContainerType => CONTAINERS.some((each) => each === type);

const UNOPENED = 'which is not opened';

/** A damaged form never starts like one of these, so they apply even to a file with a form's name. */
const SIGNATURES: readonly (readonly [RegExp, string])[] = [
  [/^PK(\x03\x04|\x05\x06|\x07\x08|00PK)/, ZIP],
  [/^\s*%PDF-/, PDF],
  [/^\xff\xd8\xff/, 'a JPEG picture'],
  [/^\x89PNG/, 'a PNG picture'],
  [/^GIF8[79]a/, 'a GIF picture'],
  [/^(II\*\0|MM\0\*)/, 'a TIFF picture'],
  [/^BM.{4}\0{4}/s, 'a BMP picture'],
  [/^(RIFF|ID3|OggS|.{4}ftyp)/s, 'a sound, video or picture'],
  [/^\{\\rtf/, 'an RTF document'],
  [/^\0\x05\x16\x07|^\0\0\0\x01Bud1/, 'a system file of macOS'],
  [/^L\0\0\0\x01\x14\x02\0/, 'a Windows shortcut'],
  [/^(MZ.{0,60}\0|\x7fELF)/s, 'a program'],
  [/^SQLite format 3/, 'a database'],
  [/^\xfe\x01[\x07-\x0c]/, 'a MySQL table'],
  [/^VERSION \d\.\d\d\s+(Begin|Object)\b/, 'a Visual Basic form'],
  [/^!BDN/, `an Outlook mailbox, ${UNOPENED}`],
  [/^\x78\x9f\x3e\x22/, `Outlook's winmail.dat, ${UNOPENED}`],
  [/^7z\xbc\xaf/, `a 7z archive, ${UNOPENED}`],
  [/^Rar!\x1a/, `a RAR archive, ${UNOPENED}`],
  [/^.{257}ustar/s, `a tar archive, ${UNOPENED}`],
  [/^(BZh\d1AY|\xfd7zXZ|\x28\xb5\x2f\xfd|MSCF\0)/, `a compressed file, ${UNOPENED}`],
];

const COMPOUND_FILE = /^\xd0\xcf\x11\xe0/;
const FORM_HEADER = /^\s*application\/[\w.+-]*(xfdl|ufdl|uwi)/i;
const MAILBOX_LINE = /^From \S.*\r?\n[\w-]+:/;
const HEADERS = /^([\w-]+:.*(\r?\n|$)([ \t].*\r?\n)*)+/;
/** A memo may start with From and Date too. */
const MAIL_HEADER =
  /^(Received|Return-Path|MIME-Version|Message-ID|Delivered-To|From:.*@|Content-Type: *multipart\/)/im;
/** The names of an Outlook message's streams start with this, in UTF-16. */
const OUTLOOK_STREAM = Buffer.from('__substg1.0_', 'utf16le');
const XML_PROLOG = /\s+|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^[>]*(\[.*?\]\s*)?>/isy;
const VERSION = /(^|[\s;])version\s*=\s*"\d[\d.]*"\s*;/;
const PAGE = /=\s*new\s+page\s*\{/;
const UFDL_COMMENT = /\s+|\/\/[^\r\n]*|\/\*.*?\*\//sy;

/** `FORM`, a container's type, or what else the file is. `isWhole` when `start` is all of it. */
export function typeOf(name: string, start: Buffer, isWhole: boolean): string {
  const signed = signatureOf(start.toString('latin1', 0, 512), name);
  if (signed === OFFICE && !/\.(doc|xls|ppt)$/i.test(name) && start.includes(OUTLOOK_STREAM)) return OUTLOOK;
  if (signed) return signed;
  const { text, isPacked, isDamaged } = startOfContent(start);
  if (isDamaged) return FORM;
  const inner = isPacked ? signatureOf(text.slice(0, 512), name) : undefined;
  if (inner) return isContainer(inner) ? `a compressed file, ${UNOPENED}` : inner === PDF ? 'a compressed PDF' : inner;

  const type = typeOfText(text, isWhole && !isPacked);
  if (isContainer(type)) return isPacked ? `a compressed file, ${UNOPENED}` : type;
  if (type !== FORM && /\.zip$/i.test(name)) return ZIP;
  // So that a damaged one fails.
  if (type !== FORM && /\.eml$/i.test(name)) return EMAIL;
  if (type === BINARY && /\.msg$/i.test(name)) return OUTLOOK;
  // Under a form's name, an empty file, binary data or a server's error page is a failed download, and must be reported.
  return isFormName(name) && type !== NEXACRO ? FORM : type;
}

/** Whether a file starts as XFDL, which has no includes. Only the first few bytes are looked at. */
export const startsAsXfdl = (start: Buffer): boolean =>
  /^(\xef\xbb\xbf)?\s*(<|application\/(vnd\.|x-)xfdl)/.test(start.toString('latin1', 0, 256));

/** Whether a file that counts as a form may be only a part of one: it does not start with a version and a page. */
export function mayBePart(start: Buffer): boolean {
  if (startsAsXfdl(start)) return false;
  const { text } = startOfContent(start.subarray(0, START_BYTES));
  return !/^\s*</.test(text) && !(VERSION.test(text) && PAGE.test(text));
}

export const isFormName = (name: string): boolean => FORM_FILE.test(name) && !/\.xml(\.gz)?$/i.test(name);

function signatureOf(start: string, name: string): string | undefined {
  if (!COMPOUND_FILE.test(start)) return SIGNATURES.find(([pattern]) => pattern.test(start))?.[1];
  if (/\.msg$/i.test(name)) return OUTLOOK;
  return /thumbs\.db$/i.test(name) ? 'a system file of Windows' : OFFICE;
}

const OFFICE = 'an Office document';
const NEXACRO = 'a Nexacro file';

function typeOfText(text: string, isWhole: boolean): string {
  if (text.trim() === '') return isWhole ? 'an empty file' : 'a text file';
  if (FORM_HEADER.test(text)) return FORM;
  if (/^\s*</.test(text)) return typeOfMarkup(after(XML_PROLOG, text), isWhole);
  if (MAILBOX_LINE.test(text)) return MBOX;
  if (MAIL_HEADER.test(HEADERS.exec(text)?.[0] ?? '')) return EMAIL;

  const code = after(UFDL_COMMENT, text);
  if (!isWhole && (code === '' || code.startsWith('/*'))) return FORM;
  if (/^(#\s*(opt)?include\s*"|[\w.]+\s*=)/.test(code)) {
    if ((VERSION.test(code) || PAGE.test(code)) && !isProgram(code)) return FORM;
    if (/=\s*new\s+[a-z]+\s*\{/.test(code)) return PART;
  }
  // A form whose first bytes are overwritten, or have something in front of them.
  if (/(<XFDL|xmlns(:\w+)?=["'][^"']*\/XFDL\/\d)[^<]*<(\w+:)?globalpage\b/.test(text.slice(0, 4096))) return FORM;
  if (/^.{0,80}content-encoding="?(base64|asc)-gzip"?\s+[\w+/]{40}/s.test(text)) return FORM;
  return /[\0-\x08\x0e-\x19]/.test(text) ? BINARY : 'a text file';
}

/** C and its relatives share UFDL's comments, includes and assignments, but not its definitions. */
const isProgram = (code: string): boolean => /\)\s*\{/.test(code) && !/=\s*new\s+[a-z]+\s*\{/.test(code);

function typeOfMarkup(body: string, isWhole: boolean): string {
  const root = /^<(?:[\w.-]+:)?([\w.-]+)/.exec(body)?.[1];
  if (root === undefined) return !isWhole || body === '' || /<(\w+:)?XFDL\b/.test(body) ? FORM : 'a text file';
  if (root.toUpperCase() === 'XFDL' || /^<[^<]*<(\w+:)?globalpage\b/.test(body)) return FORM;
  if (root === 'FDL') return NEXACRO;
  if (root === 'svg') return 'an SVG picture';
  return /^(html|head|body|meta|title)$/i.test(root) ? 'an HTML page' : 'XML that is not XFDL';
}

/** The text after all leading matches of a sticky pattern. */
function after(sticky: RegExp, text: string): string {
  let end = 0;
  for (sticky.lastIndex = 0; sticky.test(text); ) end = sticky.lastIndex;
  return text.slice(end);
}
