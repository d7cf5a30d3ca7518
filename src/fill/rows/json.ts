import { FormError, fatal, Report } from '../../base/messages.js';
import { nodeHost } from '../../platform/host.js';
import { readData } from '../index.js';
import { countLines, type TextChunks, UNDECODABLE, undecodable } from './data-file.js';
import { checkRecordLength } from './record-length.js';
import type { DataTable, Row } from './row.js';

/** An array of records, alone or as the only member of an object. */
const ARRAY_START = /^\s*(\{\s*"[^"]*"\s*:\s*(?=\[\s*\{))?\[/;

export function openJson(name: string, text: TextChunks, start: string): DataTable {
  const array = ARRAY_START.exec(start);
  const hasLines = !array && (/\.(jsonl|ndjson)$/i.test(name) || /^\s*\{.*\}[ \t]*$/m.test(start));
  if (hasLines) return { rows: () => lineRows(name, text) };
  const first = start.search(/\S/);
  if (!array && start[first] !== '{') {
    const what = /^(\/[/*]|#)/.test(start.slice(first))
      ? 'a comment'
      : start.startsWith('```', first)
        ? 'a code fence'
        : 'text that is no JSON';
    throw notRecords(name, countLines(start.slice(0, first)) + 1, `it starts with ${what}`);
  }
  return { rows: () => valueRows(name, text, array?.[0] ?? '', array ? (array[1] ? ']}' : ']') : '') };
}

function notRecords(name: string, line: number, what: string): FormError {
  return fatal('bad-data', `${name} is not a list of JSON records: ${what} on line ${line}`, {
    hint: 'write [{"NAME": "Ada"}, {"NAME": "Alan"}], or one object a line',
  });
}

async function* lineRows(name: string, text: TextChunks): AsyncGenerator<Row> {
  let [line, begun] = [0, ''];
  for await (const piece of text()) {
    const lines = piece.split('\n');
    lines[0] = begun + lines[0];
    begun = lines.pop() ?? '';
    for (const source of lines) {
      checkRecordLength('unpackedBytes', source.length, name, ++line);
      if (source.trim() !== '') yield rowOf(source, line);
    }
    checkRecordLength('unpackedBytes', begun.length, name, line + 1);
  }
}

/**
 * A string token stops at the line's end, so a missing quote affects one line. A comment is one token, and so one
 * error.
 */
const TOKEN = /"[^"\\\n]*(?:\\.[^"\\\n]*)*"?|\/\/.*|\/\*(?:[^*]|\*(?!\/))*(?:\*\/)?|[^\s"[\]{},]+|[[\]{}]/g;

/** Cuts the text into its records without parsing them, so that a file of any size is streamed. */
async function* valueRows(name: string, text: TextChunks, opening: string, closing: string): AsyncGenerator<Row> {
  const broken = (line: number, what: string) => notRecords(name, line, what);
  let [line, depth, closed, toSkip] = [1, 0, 0, opening.length];
  let [begun, unread] = ['', ''];
  for await (const more of text()) {
    let piece = unread + more;
    // A chunk that ends in mid-line may end in mid-token. Hold that token back for the next chunk.
    const whole = piece.endsWith('\n') ? piece.length : startOfLastToken(piece);
    [piece, unread] = [piece.slice(0, whole), piece.slice(whole)];
    let from = 0;
    for (const { 0: token, index } of piece.matchAll(TOKEN)) {
      if (index < toSkip) continue;
      if (depth === 0) {
        line += countLines(piece.slice(from, index));
        from = index;
        if (token === closing[closed]) {
          closed++;
          continue;
        }
        if (closed > 0 || token === ']' || token === '}') throw broken(line, 'something follows its end');
      }
      if (token === '{' || token === '[') depth++;
      else if (token === '}' || token === ']') depth--;
      if (depth > 0) continue;
      const source = begun + piece.slice(from, index + token.length);
      checkRecordLength('unpackedBytes', source.length, name, line);
      yield rowOf(source, line);
      line += countLines(source);
      [begun, from] = ['', index + token.length];
    }
    toSkip -= piece.length;
    if (depth > 0) begun += piece.slice(from);
    else line += countLines(piece.slice(from));
    checkRecordLength('unpackedBytes', begun.length + unread.length, name, line);
  }
  if (depth > 0) throw broken(line, 'it ends within the record that starts');
  if (closed < closing.length) throw broken(line - 1, 'it breaks off');
}

/** The `- 1` allows for a string that was cut after a backslash, which then matches as a separate token. */
function startOfLastToken(piece: string): number {
  for (const { 0: token, index } of piece.matchAll(TOKEN)) if (index + token.length >= piece.length - 1) return index;
  return piece.length;
}

function rowOf(source: string, line: number): Row {
  try {
    if (source.includes(UNDECODABLE)) throw undecodable();
    const report = new Report();
    const pairs = readData({ data: { name: 'the record', bytes: Buffer.from(source) } }, nodeHost, report);
    const [repeated] = report.messages;
    if (repeated) throw fatal(repeated.code, repeated.message.replace(/;[^;]*$/, ''));
    const cells = pairs.map(([, value]) => value);
    return { line, columns: pairs.map(([name]) => name), cells };
  } catch (error) {
    if (!(error instanceof FormError)) throw error;
    const [{ message = '', hint } = {}] = error.messages;
    return { line, columns: [], cells: [], fault: fatal(error.code, message, { hint }) };
  }
}
