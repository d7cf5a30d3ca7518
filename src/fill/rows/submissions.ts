import { fatal, type Report } from '../../base/messages.js';
import { isUrlEncoded, parseUrlEncoded } from '../url-encoded.js';
import { type TextChunks, UNDECODABLE, undecodable } from './data-file.js';
import type { DataTable, Row } from './row.js';

/** A log of URL-encoded submissions, one on each line. */
export function openSubmissions(name: string, text: TextChunks, report: Report): DataTable {
  const rowOf = (source: string, line: number): Row => {
    const failed = { line, columns: [], cells: [] };
    if (source.includes(UNDECODABLE)) return { ...failed, fault: undecodable() };
    if (!isUrlEncoded(source)) return { ...failed, fault: fatal('bad-data', 'the line is no URL-encoded submission') };
    const pairs = parseUrlEncoded(source, name, report);
    // A submission holds its values in the form's own notation.
    return { line, columns: pairs.map(([key]) => key), cells: pairs.map(([, value]) => value), isExtracted: true };
  };
  return {
    async *rows() {
      let [rest, line] = ['', 0];
      for await (const chunk of text()) {
        const lines = chunk.split('\n');
        lines[0] = rest + lines[0];
        rest = lines.pop() ?? '';
        for (const source of lines) {
          line++;
          if (source.trim() !== '') yield rowOf(source, line);
        }
      }
    },
  };
}
