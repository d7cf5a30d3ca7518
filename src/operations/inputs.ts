import type { Form } from '../form/model.js';
import type { LayoutOptions, RenderOptions } from '../options.js';
import { nodeHost } from '../platform/host.js';
import { dateOfInput, type FormInput, nameOfInput } from '../read/index.js';

/** An input and options that read as `bytes`. A path stays a path, to locate includes, but is not read again. */
export function withBytes<Options extends LayoutOptions>(
  input: FormInput,
  bytes: Uint8Array,
  options: Options,
): [FormInput, Options] {
  const { host = nodeHost } = options;
  if (typeof input !== 'string')
    return [{ name: nameOfInput(input), bytes, modified: dateOfInput(input, host) }, options];
  const readFile = (path: string) => (path === input ? bytes : host.readFile(path));
  return [input, { ...options, host: Object.assign(Object.create(host), { readFile }) }];
}

/** The files that a form was read from. */
export function sourceFilesOf(input: FormInput, form: Form): string[] {
  return form.sources.slice(typeof input === 'string' ? 0 : 1).map(({ name }) => name);
}

/** As `withBlanksFound`, but the finder of forms is loaded only if the option `blank` is given. */
export async function withBlanks(options: RenderOptions): Promise<RenderOptions> {
  return options.blank === undefined ? options : (await import('../find/index.js')).withBlanksFound(options);
}
