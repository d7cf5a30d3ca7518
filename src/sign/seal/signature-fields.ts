import { formFields, nameOf, type ParsedPdf } from '../../read/pdf/index.js';
import { readable } from './security-store.js';

/** A signature dictionary of a PDF, as the file has it. */
export interface SignatureField {
  readonly name: string | undefined;
  readonly subFilter: string;
  readonly byteRange: readonly number[];
  /** Where its `Contents` string lies in the file, brackets included. */
  readonly contents: { readonly start: number; readonly end: number } | undefined;
  readonly time: Date | undefined;
}

interface PlainObject {
  readonly id: string;
  readonly start: number;
  readonly text: string;
  /** The text with the contents of its strings blanked, so that they are not mistaken for syntax. */
  readonly syntax: string;
}

/** Every signature in the file's bytes, with the names that its form gives them, and any that only the form shows. */
export function findSignatures(bytes: Buffer, pdf: ParsedPdf | undefined): SignatureField[] {
  const found = scan(bytes);
  const listed = pdf && !pdf.isEncrypted ? (readable(() => signedFields(pdf)) ?? []) : [];
  const named = found.map((field) => {
    const at = listed.findIndex(({ byteRange }) => String(byteRange) === String(field.byteRange));
    return at < 0 ? field : { ...field, name: listed.splice(at, 1)[0]?.name };
  });
  return [...named, ...listed];
}

function signedFields(pdf: ParsedPdf): SignatureField[] {
  return formFields(pdf).flatMap(({ name, type, inherited }) => {
    const signature = type === 'Sig' && pdf.dictionary(inherited('V'));
    if (!signature) return [];
    const range = pdf.array(signature, 'ByteRange');
    const byteRange = range.every((each) => typeof each === 'number') ? range : [];
    const subFilter = nameOf(pdf.get(signature, 'SubFilter')) ?? '';
    return { name: name || undefined, subFilter, byteRange, contents: undefined, time: undefined };
  });
}

/**
 * Finds a signature even when a later update hides it or its file is damaged. A signature dictionary is never
 * compressed, since it has to be left out of the bytes that it signs; so the cross-reference table is not needed.
 */
function scan(pdf: Buffer): SignatureField[] {
  const signatures: PlainObject[] = [];
  const names = new Map<string, string>();
  for (const object of plainObjects(pdf.toString('latin1'))) {
    if (/\/ByteRange\s*\[/.test(object.syntax)) signatures.push(object);
    const value = /\/V\s+(\d+)\s+\d+\s+R/.exec(object.syntax)?.[1];
    const name = value && stringAt(object, 'T');
    if (name) names.set(value, name);
  }
  return signatures.map((object) => {
    const { id, start, syntax } = object;
    const contents = /\/Contents\s*(<[^<>]*>)/d.exec(syntax)?.indices?.[1];
    return {
      name: names.get(id),
      subFilter: /\/SubFilter\s*\/([\w.]{1,60})/.exec(syntax)?.[1] ?? '',
      byteRange: /\/ByteRange\s*\[([\d\s]*)\]/.exec(syntax)?.[1]?.match(/\d+/g)?.map(Number) ?? [],
      contents: contents && { start: start + contents[0], end: start + contents[1] },
      time: dateOf(stringAt(object, 'M') ?? ''),
    };
  });
}

/** The objects that are not streams. A stream is skipped, for it may hold another signed PDF. */
function* plainObjects(file: string): Generator<PlainObject> {
  const token = /\(|%[^\r\n]*|(?<!\d)(\d{1,10})\s{1,9}\d{1,5}\s{1,9}obj\b|\bendobj\b|(?<=>>\s{0,9})stream\r?\n/g;
  let open: { id: string; start: number; syntax: string } | undefined;
  let stringsClose = true;
  for (let match = token.exec(file); match; match = token.exec(file)) {
    const [text, id] = match;
    if (id) open = { id, start: token.lastIndex, syntax: '' };
    if (id || !open) continue;
    open.syntax += file.slice(open.start + open.syntax.length, match.index);
    if (text === '(' && stringsClose) {
      const end = endOfString(file, match.index);
      stringsClose = end !== undefined;
      if (end === undefined) continue;
      open.syntax += `(${' '.repeat(end - match.index - 2)})`;
      token.lastIndex = end;
    } else if (text.startsWith('%')) {
      open.syntax += ' '.repeat(text.length);
    } else if (text === 'endobj') {
      yield { ...open, text: file.slice(open.start, match.index) };
      open = undefined;
    } else if (text !== '(') {
      const stated = token.lastIndex + Number(/\/Length\s+(\d+)\s*[/>]/.exec(open.syntax)?.[1] ?? 0);
      const end = /^\s*endstream/.test(file.slice(stated, stated + 20))
        ? stated
        : file.indexOf('endstream', match.index);
      if (end < 0) return;
      token.lastIndex = end;
      open = undefined;
    }
  }
}

function endOfString(file: string, start: number): number | undefined {
  let depth = 0;
  for (let at = start; at < file.length; at++) {
    if (file[at] === '\\') at++;
    else if (file[at] === '(') depth++;
    else if (file[at] === ')' && --depth === 0) return at + 1;
  }
  return undefined;
}

function stringAt({ text, syntax }: PlainObject, key: string): string | undefined {
  const place = new RegExp(`/${key}\\s*(\\( *\\)|<[\\da-fA-F]*>)`, 'd').exec(syntax)?.indices?.[1];
  if (!place) return undefined;
  const inside = text.slice(place[0] + 1, place[1] - 1);
  const unescaped = () =>
    inside.replace(
      /\\(?:([0-7]{1,3})|(.))/gs,
      (_, octal, other) => other ?? String.fromCharCode(Number.parseInt(octal, 8)),
    );
  const bytes = text[place[0]] === '<' ? Buffer.from(inside, 'hex') : Buffer.from(unescaped(), 'latin1');
  return bytes[0] === 0xfe && bytes[1] === 0xff ? new TextDecoder('utf-16be').decode(bytes) : bytes.toString('latin1');
}

function dateOf(text: string): Date | undefined {
  const parts = /^D:(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)(?:([+-]\d\d)'?(\d\d)?)?/.exec(text);
  if (!parts) return undefined;
  const [, year, month, day, hour, minute, second, zoneHours = '+00', zoneMinutes = '00'] = parts;
  const date = new Date(`${year}-${month}-${day}T${hour}:${minute}:${second}${zoneHours}:${zoneMinutes}`);
  return Number.isNaN(date.getTime()) ? undefined : date;
}
