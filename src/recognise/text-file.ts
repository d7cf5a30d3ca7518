/** The text file that keeps a picture's words for a person to correct. Users store these files: keep reading them. */
import { hash } from '../platform/hashes.js';
import type { Failure, RecognisedLine, Wording } from './model.js';

/** As in `Name of insured | y 120.5 size 14 bold x 40-78 82-95 99-150`. */
const NUMBER = String.raw`\d{1,6}(?:\.\d+)?`;
const LINE = new RegExp(String.raw`^(.*)\|\s*y (${NUMBER}) size (${NUMBER})( bold)? x((?: ${NUMBER}-${NUMBER})+)\s*$`);
const COMMENT = /^(;|\s*$)/;
const STAMP = /^; Recognised with confidence (\d+), checksum (\w+)/m;

export const TEXT_FILE_NAME = /[\da-f]{16}-\w+\.txt$/;

/** `code` is Tesseract's for the language. The size is part of the name, since positions depend on it. */
export function textFileName(bytes: Uint8Array, width: number, height: number, code: string): string {
  return `${hash('sha256', `${hash('sha256', bytes, 'hex')} ${width} ${height}`, 'hex').slice(0, 16)}-${code}.txt`;
}

export function formatWording({ lines, confidence = 0 }: Wording, title: string): string {
  return [
    `; The wording of ${title.replace(/[\p{Cc}\u2028\u2029]/gu, ' ')}`,
    '; Correct the words before each bar, or delete or add a line. After the bar stand the baseline, the font size',
    "; and the words' edges, in form pixels. Delete this file to have the picture recognised again.",
    `; Recognised with confidence ${confidence}, checksum ${checksumOf(lines)}`,
    '',
    ...lines.map(formatLine),
    '',
  ].join('\n');
}

function formatLine({ text, baseline, size, bold, edges }: RecognisedLine): string {
  // The space keeps a text that starts with a semicolon from being a comment.
  const words = text.startsWith(';') ? ` ${text}` : text;
  return `${words} | y ${baseline} size ${size}${bold ? ' bold' : ''} x ${edges.map((pair) => pair.join('-')).join(' ')}`;
}

const checksumOf = (lines: readonly RecognisedLine[]): string =>
  hash('sha256', lines.map(formatLine).join('\n'), 'hex').slice(0, 12);

export function parseWording(bytes: Uint8Array, path: string): Wording | Failure {
  let file: string;
  try {
    file = new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return { reason: `${path} is not UTF-8 text`, hint: 'save it as UTF-8', isFatal: true };
  }
  const lines: RecognisedLine[] = [];
  for (const [at, line] of file.split(/\r\n?|\n/).entries()) {
    if (COMMENT.test(line)) continue;
    const [, words = '', baseline, size, bold, pairs = ''] = LINE.exec(line.replace(/\s+/g, ' ')) ?? [];
    const edges = pairs
      .trim()
      .split(' ')
      .map((pair) => pair.split('-').map(Number) as [number, number]);
    if (!(Number(size) >= 1 && Number(size) <= 5000) || edges.some(([left, right]) => right < left)) {
      const hint = 'write a line as in: Name of insured | y 120 size 14 x 40-150';
      return { reason: `line ${at + 1} of ${path} does not give words and their place`, hint, isFatal: true };
    }
    const text = words.trim();
    if (text !== '') lines.push({ text, baseline: Number(baseline), size: Number(size), bold: !!bold, edges });
  }
  const [, confidence, checksum] = STAMP.exec(file) ?? [];
  return { lines, confidence: checksum === checksumOf(lines) ? Number(confidence) : undefined };
}
