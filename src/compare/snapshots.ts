import { fatal, Report } from '../base/messages.js';
import { withBlanksFound } from '../find/index.js';
import type { RenderOptions } from '../options.js';
import { Pipeline } from '../pipeline.js';
import { nodeHost, reasonOf } from '../platform/host.js';
import { bytesOfInput, type FormInput } from '../read/index.js';
import { type Raster, rasterise } from '../render-png/index.js';
import { unsignedByButton } from '../sign/index.js';
import { errorsAmong } from './behaviour.js';
import { dumpSheets } from './dump.js';
import { rasterOfPng } from './pixels.js';
import { placementsOf } from './placement.js';
import type { ComparedSheet } from './sheets.js';

export type SheetSourceOptions = Omit<RenderOptions, 'format'>;

/** The sheets of the form's real PDF, each with its layout. */
export async function sheetsOfForm(
  input: FormInput,
  options: SheetSourceOptions,
  report: Report,
  { withBehaviour = true } = {},
): Promise<ComparedSheet[]> {
  const pipeline = new Pipeline(input, { ...withBlanksFound(options), format: 'pdf' }, report);
  const { form, document } = await pipeline.layOut(report);
  const [pdf] = await pipeline.write(document, report);
  // This also places the pages that are not printed, whose messages do not belong here.
  const items = await pipeline.layout.items(form, new Report());
  const dumps = dumpSheets(document, placementsOf(form, items));
  if (withBehaviour && dumps[0]) {
    const behaviour = { errors: errorsAmong(report.messages), unsigned: unsignedByButton(pipeline.form, form) };
    dumps[0] = { ...dumps[0], behaviour };
  }
  const pages = pagesOf(pdf?.bytes ?? new Uint8Array(), dumps.length, options.dpi);
  return pages.map((page, index) => ({ ...page, dump: dumps[index] }));
}

/** Tells a PNG, a PDF and a form apart by their content. */
export async function sheetsOfFile(
  input: FormInput,
  options: SheetSourceOptions,
  report: Report,
): Promise<ComparedSheet[]> {
  const host = options.host ?? nodeHost;
  let bytes: Uint8Array;
  try {
    bytes = typeof input === 'string' ? host.readFile(input) : bytesOfInput(input, host);
    const start = Buffer.from(bytes.subarray(0, 64)).toString('latin1');
    if (start.startsWith('\x89PNG')) {
      const bitmap = await rasterOfPng(bytes);
      return [{ bitmap: async () => bitmap }];
    }
    if (/^\s*%PDF-/.test(start)) {
      // Drawing at 1 dpi counts the pages, and proves that each can be read.
      let count = 0;
      for await (const _ of rasterise(bytes, 1)) count++;
      return pagesOf(bytes, count, options.dpi);
    }
  } catch (error) {
    throw fatal('unreadable-file', `cannot read ${inputName(input)}: ${reasonOf(error)}`);
  }
  // A pipe, such as <(git show HEAD:claim.ufdl), can be read only once.
  const readFile = (path: string) => (path === input ? bytes : host.readFile(path));
  return sheetsOfForm(input, { ...options, host: { ...host, readFile } }, report, { withBehaviour: false });
}

export function inputName(input: FormInput): string {
  return typeof input === 'string' ? input : 'name' in input ? input.name : 'bytes';
}

/** Draws each page when it is asked for. That is quickest in order. */
function pagesOf(pdf: Uint8Array, count: number, dpi: number | undefined): ComparedSheet[] {
  let pages: AsyncGenerator<Raster> | undefined;
  let next = 0;
  const close = async () => {
    await pages?.return(undefined);
    [pages, next] = [undefined, 0];
  };
  const draw = async (index: number): Promise<Raster> => {
    if (index < next) await close();
    pages ??= rasterise(pdf, dpi);
    for (; next < index; next++) await pages.next();
    const { value } = await pages.next();
    if (++next === count) await close();
    return value;
  };
  return Array.from({ length: count }, (_, index) => ({ bitmap: () => draw(index) }));
}
