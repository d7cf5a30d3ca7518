import type { Message } from '../base/messages.js';
import type { LayoutOptions, OutputBytes } from '../options.js';
import { Pipeline } from '../pipeline.js';
import type { FormInput } from '../read/index.js';
import { saverOf } from '../save/index.js';
import { call } from './call.js';
import { sourceFilesOf } from './inputs.js';

export interface FillResult {
  /** The filled form, in the encoding that it came in. Its container stays too, unless its `saveformat` names one. */
  bytes: OutputBytes;
  language: 'ufdl' | 'xfdl';
  /** The form and its includes. */
  inputs: string[];
  messages: Message[];
}

/** Fills a form and gives its own file with the values in it. It writes nothing to disk. */
export function fill(input: FormInput, options: LayoutOptions = {}): Promise<FillResult> {
  return call(options, async (report) => {
    const pipeline = new Pipeline(input, options, report);
    const bytes = await saverOf(pipeline, input, options)(report);
    return {
      bytes: bytes as OutputBytes,
      language: pipeline.form.language,
      inputs: sourceFilesOf(input, pipeline.form),
    };
  });
}
