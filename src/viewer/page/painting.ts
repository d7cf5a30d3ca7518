import type { PaintRequest, Pixels, ShownSheet } from '../protocol.js';
import { create } from './dom.js';
import { WorkerClient } from './workers.js';

/** Safari refuses a larger canvas. */
const MOST_PIXELS = 16_000_000;

const painter = new WorkerClient<PaintRequest, Pixels>('painter');

/** A sheet of the PDF, at that resolution or the highest that a canvas can hold. */
export async function paint(request: PaintRequest, sheet: ShownSheet): Promise<HTMLCanvasElement> {
  const dpi = Math.min(request.dpi, 72 * Math.sqrt(MOST_PIXELS / (sheet.width * sheet.height)));
  const { width, height, data } = await painter.ask({ ...request, dpi });
  const canvas = Object.assign(create('canvas'), { width, height });
  const samples = new Uint8ClampedArray(data.buffer as ArrayBuffer, data.byteOffset, data.length);
  canvas.getContext('2d')?.putImageData(new ImageData(samples, width, height), 0, 0);
  return canvas;
}

/** Safari holds on to the memory of a canvas that is only removed. */
export function discard(canvas: HTMLCanvasElement | null): void {
  if (canvas) Object.assign(canvas, { width: 0, height: 0 }).remove();
}
