import { startPdfium } from '../platform/pdfium.js';
import { LIMITS, pastLimit } from './limits.js';
import { fatal } from './messages.js';

/** One sheet as opaque RGBA pixels, row by row from the top. */
export interface Raster {
  readonly width: number;
  readonly height: number;
  readonly data: Uint8Array;
}

export const DEFAULT_DPI = 120;
const MOST_PIXELS = 250_000_000;
const BGRA = 4;
const OPAQUE_WHITE = 0xffffffff;
const WITH_ANNOTATIONS = 0x01;
const AS_RGBA = 0x10;
const FORM_INFO_BYTES = 256;
const FORM_INFO_VERSION = 2;

// The package's own page class always asks for LCD text, whose coloured fringes suit one kind of screen only.
async function loadPdfium() {
  const pdfium = await startPdfium();
  (pdfium as typeof pdfium & { _FPDF_InitLibrary(): void })._FPDF_InitLibrary();
  return pdfium;
}

type Pdfium = Awaited<ReturnType<typeof loadPdfium>>;

let loading: Promise<Pdfium> | undefined;

/** Draws a PDF's pages one by one, from index `first`. Its memory is freed when the loop over them ends, however it ends. */
export async function* rasterise(pdf: Uint8Array, dpi = DEFAULT_DPI, first = 0): AsyncGenerator<Raster> {
  if (!(dpi > 0 && Number.isFinite(dpi))) throw fatal('bad-option', `the resolution must be above 0, not ${dpi}`);
  loading ??= loadPdfium();
  const pdfium = await loading;
  const address = allocate(pdfium, pdf.length);
  pdfium.HEAPU8.set(pdf, address);
  const document = pdfium._FPDF_LoadMemDocument(address, pdf.length, 0);
  let fields: ReturnType<typeof openFields>;
  try {
    if (!document) throw fatal('pdf-unreadable', 'the PDF is damaged or needs a password');
    const count = pdfium._FPDF_GetPageCount(document);
    if (count > LIMITS.sheets) throw pastLimit('sheets', `the PDF has more than the limit of ${LIMITS.sheets} sheets`);
    fields = openFields(pdfium, document);
    for (let index = first; index < count; index++) yield drawPage(pdfium, document, fields?.handle, index, dpi);
  } catch (error) {
    if (!(error instanceof Error) || error.name !== 'RuntimeError') throw error;
    // WebAssembly has trapped, and its memory can no longer be trusted: the next PDF gets a new instance.
    loading = undefined;
    throw fatal('pdf-unreadable', 'the PDF is damaged, or needs too much memory to draw');
  } finally {
    fields?.close();
    if (document) pdfium._FPDF_CloseDocument(document);
    pdfium.wasmExports.free(address);
  }
}

/** PDFium draws the fields of a form only in an environment for filling them. Ours has no callbacks, and so no scripts. */
function openFields(pdfium: Pdfium, document: number): { handle: number; close(): void } | undefined {
  if ((pdfium as Pdfium & { _FPDF_GetFormType(document: number): number })._FPDF_GetFormType(document) === 0)
    return undefined;
  const info = allocate(pdfium, FORM_INFO_BYTES);
  pdfium.HEAPU8.fill(0, info, info + FORM_INFO_BYTES);
  pdfium.HEAPU8[info] = FORM_INFO_VERSION;
  const handle = pdfium._FPDFDOC_InitFormFillEnvironment(document, info);
  const close = () => {
    pdfium._FPDFDOC_ExitFormFillEnvironment(handle);
    pdfium.wasmExports.free(info);
  };
  return { handle, close };
}

function drawPage(pdfium: Pdfium, document: number, fields: number | undefined, index: number, dpi: number): Raster {
  const page = pdfium._FPDF_LoadPage(document, index);
  if (!page) throw fatal('pdf-unreadable', `page ${index + 1} of the PDF is damaged`);
  let address = 0;
  try {
    const pixels = (points: number) => Math.max(1, Math.round((points * dpi) / 72));
    const width = pixels(pdfium._FPDF_GetPageWidth(page));
    const height = pixels(pdfium._FPDF_GetPageHeight(page));
    if (width * height > MOST_PIXELS) throw tooLarge(`an image of ${width} by ${height} pixels is too large`);
    address = allocate(pdfium, width * height * 4);
    const bitmap = pdfium._FPDFBitmap_CreateEx(width, height, BGRA, address, width * 4);
    if (!bitmap) throw tooLarge('there is not enough memory to draw the PDF');
    pdfium._FPDFBitmap_FillRect(bitmap, 0, 0, width, height, OPAQUE_WHITE);
    pdfium._FPDF_RenderPageBitmap(bitmap, page, 0, 0, width, height, 0, WITH_ANNOTATIONS | AS_RGBA);
    if (fields) {
      pdfium._FORM_OnAfterLoadPage(page, fields);
      pdfium._FPDF_FFLDraw(fields, bitmap, page, 0, 0, width, height, 0, WITH_ANNOTATIONS | AS_RGBA);
      pdfium._FORM_OnBeforeClosePage(page, fields);
    }
    pdfium._FPDFBitmap_Destroy(bitmap);
    return { width, height, data: pdfium.HEAPU8.slice(address, address + width * height * 4) };
  } finally {
    pdfium.wasmExports.free(address);
    pdfium._FPDF_ClosePage(page);
  }
}

function allocate(pdfium: Pdfium, size: number): number {
  // WebAssembly hands back signed numbers, which would turn an address past 2 GiB negative.
  const address = pdfium.wasmExports.malloc(Math.max(size, 1)) >>> 0;
  if (address === 0) throw tooLarge('there is not enough memory to draw the PDF');
  return address;
}

function tooLarge(message: string): Error {
  return fatal('png-too-large', message, { hint: 'choose a lower resolution' });
}
