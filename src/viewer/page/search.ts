import type { Area, ShownSheet } from '../protocol.js';
import { widthOf } from './text-layer.js';

export interface Match {
  readonly sheet: number;
  /** One for each line that it touches. */
  readonly areas: readonly Area[];
}

export const MOST_MATCHES = 1000;

/** Letter case and line breaks make no difference. */
export function search(sheets: readonly ShownSheet[], query: string): Match[] {
  const words = query.match(/\S+/g)?.map((word) => word.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'));
  if (!words) return [];
  const pattern = new RegExp(words.join('\\s+'), 'giu');
  const matches: Match[] = [];
  for (const [sheet, { items }] of sheets.entries()) {
    let text = '';
    const placed = items.flatMap(({ lines }) =>
      lines.map((line, index) => {
        const start = text.length;
        text += line.text + (index < lines.length - 1 ? line.joiner : ' ');
        return { line, start };
      }),
    );
    for (const { index, 0: found } of text.matchAll(pattern)) {
      const areas = placed.flatMap(({ line, start }) => {
        const [from, to] = [Math.max(0, index - start), Math.min(line.text.length, index + found.length - start)];
        if (from >= to) return [];
        const along = (length: number) => (line.width * widthOf(line.text.slice(0, length))) / widthOf(line.text);
        return { x: line.x + along(from), y: line.y, width: along(to) - along(from), height: line.height };
      });
      if (matches.push({ sheet, areas }) === MOST_MATCHES) return matches;
    }
  }
  return matches;
}
