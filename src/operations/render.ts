import { gradedForPrint, type Judgement, judge } from '../account/index.js';
import { sumUp } from '../base/message-summaries.js';
import type { Message, Report } from '../base/messages.js';
import type { OutputFile } from '../document.js';
import type { DataPairs } from '../fill/index.js';
import type { OutputBytes, RenderOptions } from '../options.js';
import { Pipeline, readForm } from '../pipeline.js';
import { nodeHost } from '../platform/host.js';
import { bytesOfInput, type FormInput, nameOfInput } from '../read/index.js';
import { call } from './call.js';
import { sourceFilesOf, withBlanks, withBytes } from './inputs.js';

export interface RenderResult extends Judgement {
  /** One file; for PNG, one for each sheet. */
  files: (Omit<OutputFile, 'bytes'> & { readonly bytes: OutputBytes })[];
  /** In points. `page` is empty for a sheet that formpress added. */
  sheets: { page: string; width: number; height: number }[];
  /** The form and its includes, or the PDF that holds them. */
  inputs: string[];
  messages: Message[];
}

/**
 * Renders a form, or the one inside a PDF that formpress made, with what was typed there. It writes nothing to disk, and
 * throws a `FormError` on a fatal error.
 */
export function render(input: FormInput, options: RenderOptions = {}): Promise<RenderResult> {
  return renderWith(input, options, async (report) => {
    const bytes = bytesOfInput(input, options.host ?? nodeHost);
    const all = await withBlanks(options);
    if (await isPdfFile(bytes)) {
      const { formInPdf } = await import('../extract/index.js');
      const inputs = typeof input === 'string' ? [input] : [];
      return { ...formInPdf(bytes, nameOfInput(input), all, report), inputs };
    }
    return { pipeline: new Pipeline(readForm(...withBytes(input, bytes, options), report), all, report) };
  });
}

/** The PDF reader is loaded only if the file has a PDF header. */
async function isPdfFile(bytes: Uint8Array): Promise<boolean> {
  return Buffer.from(bytes.subarray(0, 1024)).includes('%PDF-') && (await import('../read/pdf/index.js')).isPdf(bytes);
}

interface Prepared {
  readonly pipeline: Pipeline;
  readonly record?: DataPairs;
  readonly inputs?: string[];
}

/** One call of `render`, on a pipeline that may have printed before. */
export async function renderWith(
  input: FormInput,
  options: RenderOptions,
  prepare: (report: Report) => Prepared | Promise<Prepared>,
): Promise<RenderResult> {
  const { messages, ...result } = await call(options, async (report) => {
    const { pipeline, record, inputs } = await prepare(report);
    const { files, document } = await pipeline.print(report, record);
    return {
      files: files as RenderResult['files'],
      sheets: document.sheets.map(({ page, width, height }) => ({ page, width, height })),
      inputs: inputs ?? sourceFilesOf(input, pipeline.form),
    };
  });
  return { ...result, ...judge(messages), messages: sumUp(gradedForPrint(messages)) };
}
