import { PDFiumModule } from '@hyzyla/pdfium';
import { readAsset } from './assets.js';

export function startPdfium(): ReturnType<typeof PDFiumModule> {
  return PDFiumModule({ wasmBinary: readAsset('./dist/browser/pdfium.wasm').buffer as ArrayBuffer });
}
