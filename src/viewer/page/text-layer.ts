/** Clear text that lies over a sheet's pixels, in reading order. */
import type { Area, ShownLine, ShownSheet } from '../protocol.js';
import { create } from './dom.js';

/** As `.line` in viewer.css. Each line is set in this size and then stretched, so a browser's least size does no harm. */
const FONT_SIZE = 20;
const ruler = create('canvas').getContext('2d') as CanvasRenderingContext2D;
ruler.font = `${FONT_SIZE}px Arial, sans-serif`;

export const widthOf = (text: string): number => ruler.measureText(text).width;

export function textLayer({ items }: ShownSheet): HTMLElement {
  const layer = create('div', 'text');
  for (const { spoken, area, lines } of items) {
    if (!spoken && lines.length === 0) continue;
    const paragraph = layer.appendChild(create('p'));
    if (spoken) paragraph.append(at(area, create('span', 'spoken', `${spoken} `)));
    for (const line of lines) paragraph.append(lineElement(line));
  }
  return layer;
}

function lineElement(line: ShownLine): HTMLElement {
  const element = at(line, create('span', 'line', line.text + line.joiner));
  element.dir = 'auto';
  element.style.transform = `scale(${line.width / (widthOf(line.text) || 1)}, ${line.height / FONT_SIZE})`;
  return element;
}

function at({ x, y }: Area, element: HTMLElement): HTMLElement {
  Object.assign(element.style, { left: `${x}px`, top: `${y}px` });
  return element;
}
