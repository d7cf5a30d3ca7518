import { fatal, type Message, Report } from '../base/messages.js';
import { readData } from '../fill/index.js';
import { EVENT_NAMES } from '../form/tasks.js';
import type { LayoutOptions, OutputBytes } from '../options.js';
import { Pipeline, readForm } from '../pipeline.js';
import { nodeHost } from '../platform/host.js';
import { type FormInput, Includes, nameOfInput } from '../read/index.js';
import { copyIncludes } from '../save/index.js';
import { SUBMITTING, submissionOf } from '../submit/index.js';
import { call } from './call.js';
import { sourceFilesOf, withBytes } from './inputs.js';
import type { AreListed } from './option-names.js';

export interface SubmitOptions extends LayoutOptions {
  /** The button, cell or action of type `submit` or `done`, as `ITEM` or `PAGE.ITEM`. */
  button: string;
}
true satisfies AreListed<SubmitOptions>;

export interface SubmitResult {
  /** The body of the request. */
  bytes: OutputBytes;
  /** The item that was pressed, as `PAGE.ITEM`. */
  button: string;
  /** Where a viewer would send it. */
  urls: string[];
  /** The form's `transmitformat`. */
  contentType: string;
  /** The form and its includes. */
  inputs: string[];
  messages: Message[];
}

/** Fills a form, presses a submit button, and gives what a viewer would send. It sends nothing, and writes nothing to disk. */
export function submit(input: FormInput, options: SubmitOptions): Promise<SubmitResult> {
  return call(options, async (report) => {
    const { host = nodeHost, includeDirs = [], button } = options;
    if (typeof button !== 'string' || button === '') throw fatal('usage', 'submit needs the option button');
    const read = (bytes: Uint8Array) => readForm(...withBytes(input, bytes, options), new Report());
    const original = readForm(input, options, report);
    const path = typeof input === 'string' ? input : undefined;
    const includes = () => new Includes(nameOfInput(input), path, includeDirs, host, new Report());
    const form = original.sources.length > 1 ? read(copyIncludes(original, includes(), SUBMITTING)) : original;

    const set = { [`global.global.${EVENT_NAMES.submit}`]: button };
    const values = { data: readData(options, host, report), set, enclose: undefined, press: undefined };
    const pipeline = new Pipeline(form, { ...options, ...values }, report);
    const settled = pipeline.compile(report).settle(pipeline.fill(report), report, 'screen');
    const { bytes, ...submission } = await submissionOf({ form, settled, button, read }, report);
    return { ...submission, bytes: bytes as OutputBytes, inputs: sourceFilesOf(input, original) };
  });
}
