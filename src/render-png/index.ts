/** The PNG back end: it has PDFium draw the document's PDF, so a picture shows what the PDF shows. */

import { DEFAULT_DPI, type Raster, rasterise } from '../base/rasterise.js';
import type { BackEnd, OutputFile } from '../document.js';
import { encodeOpaquePng } from '../platform/pictures.js';
import { pdfBackEnd } from '../render-pdf/index.js';

export { type Raster, rasterise } from '../base/rasterise.js';

/** Writes one PNG for each sheet, drawn from the document's PDF. */
export function pngBackEnd({ dpi = DEFAULT_DPI }: { dpi?: number | undefined } = {}): BackEnd {
  const pdf = pdfBackEnd();
  return {
    async write(document, context) {
      const files: OutputFile[] = [];
      for (const { bytes } of await pdf.write(document, { ...context, attachments: [] })) {
        for await (const raster of rasterise(bytes, dpi)) files.push({ bytes: await encodePng(raster, dpi) });
      }
      return files;
    },
  };
}

export async function encodePng({ width, height, data }: Raster, dpi = DEFAULT_DPI): Promise<Uint8Array> {
  return encodeOpaquePng(data, width, height, dpi);
}
