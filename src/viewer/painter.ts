/** The worker that draws sheets, so that one form can be looked at while the next is read. */
import { rasterise } from '../base/rasterise.js';
import type { PaintRequest, Pixels } from './protocol.js';
import { serve } from './serve.js';

serve(async ({ pdf, sheet, dpi }: PaintRequest): Promise<Pixels> => {
  for await (const raster of rasterise(pdf, dpi, sheet)) return raster;
  throw new Error(`the PDF has no sheet ${sheet + 1}`);
});
