import type { PDFiumModule } from '@hyzyla/pdfium';

/** Starts a new instance of PDFium, which is WebAssembly. */
export async function startPdfium(): ReturnType<typeof PDFiumModule> {
  return (await import('@hyzyla/pdfium')).PDFiumModule({});
}
