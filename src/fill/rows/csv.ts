import { CsvError, parse } from 'csv-parse/sync';
import { LIMITS } from '../../base/limits.js';
import { fatal, type Report } from '../../base/messages.js';
import { countLines, type TextChunks, UNDECODABLE, undecodable } from './data-file.js';
import { EXTRACTED } from './extracted.js';
import { findHeader, type GridRow, gridTable, type Header, isBetter } from './grid.js';
import { checkRecordLength, recordTooLong } from './record-length.js';
import type { DataTable, IsKnown } from './row.js';

const DELIMITERS = [',', ';', '\t', '|'];

export async function openCsv(
  name: string,
  text: TextChunks,
  asked: string | undefined,
  isKnown: IsKnown,
  report: Report,
): Promise<DataTable | undefined> {
  let start = '';
  for await (start of text()) break;
  // Excel's way to state the delimiter.
  const stated = /^"?sep=(.)"?\n/i.exec(start)?.[1];
  const given = asked ?? stated;
  const rowsWith = (delimiter: string) =>
    gridRows(name, text, delimiter, stated ? 2 : 1, start.startsWith(EXTRACTED.file));
  let best: { header: Header; delimiter: string } | undefined;
  for (const delimiter of given ? [given] : DELIMITERS.filter((each) => each === ',' || start.includes(each))) {
    const header = await findHeader(rowsWith(delimiter), isKnown);
    if (header && (!best || isBetter(header, best.header))) best = { header, delimiter };
  }
  if (!best) return undefined;
  const { header, delimiter } = best;
  return { ...gridTable(name, () => rowsWith(delimiter), header, report), hasSemicolons: delimiter === ';' };
}

/** `trustsQuotes` turns off the check for stray quotes, for files that `extract` wrote. */
async function* gridRows(
  name: string,
  text: TextChunks,
  delimiter: string,
  firstLine: number,
  trustsQuotes: boolean,
): AsyncGenerator<GridRow> {
  let pending = '';
  let line = 1;
  let width = 0;
  /**
   * The line of a quote that was still open at the length limit. It counts as a stray quote unless a later line closes
   * it.
   */
  let openSince: number | undefined;

  function* take(isLast: boolean): Generator<GridRow> {
    let at = 0;
    while (at < pending.length) {
      const isPastLimit = pending.length - at > LIMITS.csvRecordLength;
      const lineEnd = pending.indexOf('\n', at);
      checkRecordLength('csvRecordLength', (lineEnd < 0 ? pending.length : lineEnd) - at, name, line);
      const record = lineEnd < 0 ? undefined : recordAt(pending, at, delimiter, isLast || isPastLimit);
      if (!record) break;
      let { cells, source } = record;
      if (openSince !== undefined && source.includes('"')) {
        const first = pending.slice(at, lineEnd + 1);
        if (endsCell(first, delimiter)) throw recordTooLong('csvRecordLength', name, openSince);
        if (first.replaceAll('""', '').includes('"')) openSince = undefined;
      }
      if (!cells && isPastLimit && record.readingsDiffer) openSince ??= line;
      const likeness = cells && !trustsQuotes ? likenessToRecords(source, delimiter, width) : undefined;
      const embeddedRecords =
        likeness && `the lines of a quoted cell, ${line} to ${line + countLines(source) - 1}, look like records`;
      if (likeness === 'strong') [cells, source] = [undefined, source.slice(0, source.indexOf('\n') + 1)];
      checkRecordLength('csvRecordLength', source.length - 1, name, line);
      if (line >= firstLine) {
        if (source.includes(UNDECODABLE)) yield { line, cells: [], fault: undecodable() };
        else
          yield cells ? { line, cells, embeddedRecords } : { line, cells: [], fault: unclosedQuote(embeddedRecords) };
      }
      width = cells?.length ?? width;
      line += countLines(source);
      at += source.length;
    }
    pending = pending.slice(at);
  }

  for await (const piece of text()) {
    // Exports from fixed-width fields pad with NUL.
    pending += piece.replaceAll('\0', '');
    yield* take(false);
  }
  yield* take(true);
}

/**
 * Parses the record that starts at `at`. Parsing one at a time confines a stray quote to its own line. Undefined if the
 * record continues past the end of `text`.
 */
function recordAt(text: string, at: number, delimiter: string, isAll: boolean) {
  const line = text.slice(at, text.indexOf('\n', at) + 1);
  const simple = simpleCells(line, delimiter);
  if (simple) return { source: line, cells: simple };

  let end = at + line.length;
  for (let quotes = countQuotes(line); quotes % 2 === 1 && end > 0; ) {
    const quote = text.indexOf('"', end);
    const next = quote < 0 ? 0 : text.indexOf('\n', quote) + 1;
    quotes += countQuotes(text.slice(quote, next));
    end = next;
  }
  const whole = text.slice(at, end);
  const cells = end > 0 ? cellsOf(whole, delimiter, false) : undefined;
  if (cells) return { source: whole, cells };
  // An inch mark, or quotes that were not doubled.
  const relaxed = cellsOf(line, delimiter, true);
  return end === 0 && !relaxed && !isAll ? undefined : { source: line, cells: relaxed, readingsDiffer: end === 0 };
}

/** Whether the line's first undoubled quote is followed by a delimiter or the line's end, as a closing quote is. */
function endsCell(line: string, delimiter: string): boolean {
  const bare = line.replaceAll('""', '');
  const quote = bare.indexOf('"');
  const after = bare.slice(quote + 1).replace(/^ +/, '');
  return quote >= 0 && (after === '\n' || after.startsWith(delimiter));
}

/**
 * How much the lines of a multi-line cell look like records. Two stray quotes turn all the records between them into
 * one valid cell, whose lines each have `width` cells. An address can look like that too, but it is short, or has a
 * space after each comma.
 */
function likenessToRecords(source: string, delimiter: string, width: number): 'strong' | 'weak' | undefined {
  if (width < 2 || source.indexOf('\n') === source.length - 1) return undefined;
  const lines = source.split('\n').filter((line) => line.trim() !== '');
  const cellsIn = (line: string) => cellsOf(line, delimiter, true) ?? line.split(delimiter);
  if (lines.length < 2 || lines.some((line) => cellsIn(line).length !== width)) return undefined;
  const cell = cellsOf(source, delimiter, false)?.find((each) => each.includes('\n')) ?? '';
  const [, ...afterDelimiters] = cell.split(delimiter);
  if (afterDelimiters.every((part) => /^\s/.test(part))) return lines.length > 2 ? 'weak' : undefined;
  return lines.length > 2 || width > 2 ? 'strong' : 'weak';
}

/** A fast path for lines that have quotes only around whole cells. Creating a parser for each line is slow. */
function simpleCells(line: string, delimiter: string): string[] | undefined {
  const cells: string[] = [];
  const last = line.length - 1;
  for (let at = 0; at <= last; ) {
    let end: number;
    if (line[at] === '"') {
      end = line.indexOf('"', at + 1) + 1;
      if (end === 0 || (end < last && !line.startsWith(delimiter, end))) return undefined;
      cells.push(line.slice(at + 1, end - 1));
    } else {
      end = line.indexOf(delimiter, at);
      if (end < 0) end = last;
      const cell = line.slice(at, end);
      if (cell.includes('"')) return undefined;
      cells.push(cell.trim());
    }
    at = end + delimiter.length;
  }
  return cells;
}

function countQuotes(text: string): number {
  return text.split('"').length - 1;
}

function cellsOf(source: string, delimiter: string, relaxed: boolean): string[] | undefined {
  try {
    const records = parse(source, { delimiter, record_delimiter: '\n', trim: true, relax_quotes: relaxed });
    // `="007"` is how exports keep a spreadsheet from dropping the zeros.
    return records.length === 1 ? records[0]?.map((cell) => /^="([^"]*)"$/.exec(cell)?.[1] ?? cell) : undefined;
  } catch (error) {
    if (error instanceof CsvError) return undefined;
    throw error;
  }
}

function unclosedQuote(evidence: string | undefined) {
  return fatal('bad-row', `the record has a double quote that is not closed${evidence ? `: ${evidence}` : ''}`, {
    hint: 'put the whole value in double quotes, and write each one within it twice',
  });
}
