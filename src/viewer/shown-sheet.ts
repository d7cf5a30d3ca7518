/** The text of a sheet and where it lies, for selecting, searching and screen readers. The pixels come from the PDF. */
import type { Box, Group, Sheet } from '../document.js';
import type { Area, ShownLine, ShownSheet } from './protocol.js';

/** In ems: how far a selected line reaches above its baseline, and its height. */
const [ASCENT, LINE_HEIGHT] = [0.9, 1.15];

export function shownSheet(sheet: Sheet): ShownSheet {
  const { page, title, width, height, readingOrder } = sheet;
  const items = readingOrder.map((group) => ({
    ref: group.ref,
    area: areaOf(group.box, sheet),
    spoken: spokenOf(group),
    lines: linesOf(group, sheet),
  }));
  return { page, title, width, height, items };
}

export function areaOf({ x, y, width, height }: Box, { transform: { left, top, scaleX, scaleY } }: Sheet): Area {
  return { x: left + x * scaleX, y: top + y * scaleY, width: width * scaleX, height: height * scaleY };
}

function linesOf({ drawings }: Group, sheet: Sheet): ShownLine[] {
  return drawings.flatMap((line) => {
    if (line.kind !== 'text' || line.text.trim() === '') return [];
    const { text, joiner, x, y, width, size } = line;
    return { text, joiner, ...areaOf({ x, y: y - ASCENT * size, width, height: LINE_HEIGHT * size }, sheet) };
  });
}

function spokenOf({ role, name, checked, value, namedBy }: Group): string {
  if (checked !== undefined) return `${name}: ${checked ? 'ticked' : 'not ticked'}`;
  if (role === 'image') return name;
  // The label that gives the name has just been read.
  return (role === 'field' || role === 'choice') && value !== '' && !namedBy ? name : '';
}
