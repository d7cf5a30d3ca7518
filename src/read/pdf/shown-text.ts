/** The text that content streams show (ISO 32000-1, 9.4 and 9.10), well enough to quote it in a message. */
import { memoize } from '../../base/memoize.js';
import type { ParsedPdf } from './file.js';
import { type Dictionary, nameOf, PdfString, type PdfValue, Stream } from './objects.js';
import { Parser } from './parser.js';

const OPERATOR = /^(?!true|false|null)[A-Za-z'"][A-Za-z\d*]*/;
const LONGEST_OPERATOR = 20;
const UNKNOWN = '\ufffd';

/**
 * Parses a content stream or a CMap, which has the same syntax. It stops at an inline image, whose data has no length.
 */
function* operationsIn(content: Buffer): Generator<[operator: string, operands: PdfValue[]]> {
  const parser = new Parser(content);
  let operands: PdfValue[] = [];
  for (parser.skipSpace(); parser.at < content.length; parser.skipSpace()) {
    const [operator] = OPERATOR.exec(content.toString('latin1', parser.at, parser.at + LONGEST_OPERATOR)) ?? [];
    if (operator === 'ID') return;
    if (operator === undefined) operands.push(parser.value());
    else {
      parser.at += operator.length;
      yield [operator, operands];
      operands = [];
    }
  }
}

interface Range {
  readonly first: number;
  readonly last: number;
  /** An array with the text of each code, or the text of the first code, which is incremented for the others. */
  readonly target: PdfValue;
}

const numberIn = (value: PdfValue | undefined): number =>
  value instanceof PdfString ? Number.parseInt(value.bytes.toString('hex'), 16) : Number.NaN;

const rangesOf = memoize((map: Stream, pdf: ParsedPdf): Range[] => {
  const ranges: Range[] = [];
  for (const [operator, operands] of operationsIn(pdf.decode(map))) {
    const size = operator === 'endbfchar' ? 2 : operator === 'endbfrange' ? 3 : Infinity;
    for (let at = 0; at + size <= operands.length; at += size) {
      const [last, target = null] = operands.slice(at + size - 2, at + size);
      ranges.push({ first: numberIn(operands[at]), last: numberIn(last), target });
    }
  }
  return ranges;
});

function textOfCode(ranges: readonly Range[], code: number): string {
  const { first = 0, target } = ranges.find((range) => range.first <= code && code <= range.last) ?? {};
  const [string, step] = Array.isArray(target) ? [target[code - first], 0] : [target, code - first];
  const text = string instanceof PdfString ? new TextDecoder('utf-16be').decode(string.bytes) : UNKNOWN;
  return text.replace(/.$/s, (unit) => String.fromCharCode(unit.charCodeAt(0) + step));
}

/** Without a ToUnicode map, characters beyond ASCII are decoded only for a simple font in the usual encoding. */
function decode(pdf: ParsedPdf, font: PdfValue, bytes: Buffer): string {
  const map = pdf.get(font, 'ToUnicode');
  const width = nameOf(pdf.get(font, 'Subtype')) === 'Type0' ? 2 : 1;
  const codes = Array.from({ length: Math.floor(bytes.length / width) }, (_, at) =>
    bytes.readUIntBE(at * width, width),
  );
  if (map instanceof Stream) return codes.map((code) => textOfCode(rangesOf(map, pdf), code)).join('');
  if (width === 2 || pdf.dictionary(font, 'Encoding')?.has('Differences')) return UNKNOWN.repeat(codes.length);
  const isWinAnsi = nameOf(pdf.get(font, 'Encoding')) === 'WinAnsiEncoding';
  return bytes.toString('latin1').replace(isWinAnsi ? /[\x80-\x9f]/g : /[\x80-\xff]/g, UNKNOWN);
}

/**
 * What a page shows in the fonts that `isWanted` names, and in any font within its form XObjects, up to about `longest`
 * characters. What cannot be decoded is U+FFFD.
 */
export function shownText(
  pdf: ParsedPdf,
  page: Dictionary,
  isWanted: (font: string) => boolean,
  longest: number,
): string {
  let text = '';
  // Each page or form XObject is read once, however often it is drawn.
  const holders = new Set<Dictionary | Stream>([page]);
  for (const holder of holders) {
    const resources = pdf.dictionary(holder, 'Resources') ?? pdf.dictionary(page, 'Resources');
    const streams = holder instanceof Stream ? [holder] : [pdf.get(page, 'Contents')].flat();
    let font: PdfValue = null;
    for (const stream of new Set(streams.map((each) => pdf.get(each)))) {
      for (const [operator, operands] of stream instanceof Stream ? operationsIn(pdf.decode(stream)) : []) {
        const name = nameOf(operands[0]) ?? '';
        const drawn = operator === 'Do' ? pdf.get(resources, 'XObject', name) : null;
        if (drawn instanceof Stream && nameOf(pdf.get(drawn, 'Subtype')) === 'Form') holders.add(drawn);
        if (operator === 'Tf') font = holder !== page || isWanted(name) ? pdf.get(resources, 'Font', name) : null;
        if (font && /^(ET|T[dDm*]|['"])$/.test(operator) && !/\s/.test(text.at(-1) ?? ' ')) text += ' ';
        for (const each of font && /^(T[jJ]|['"])$/.test(operator) ? operands.flat() : []) {
          if (each instanceof PdfString) text += decode(pdf, font, each.bytes.subarray(0, 2 * longest + 2));
          if (text.length > longest) return text;
        }
      }
    }
  }
  return text.trim();
}
