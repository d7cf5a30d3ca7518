import { Report } from '../../src/base/messages.js';
import { optionText } from '../../src/form/options.js';
import { findItem } from '../../src/form/references.js';
import { nodeHost } from '../../src/platform/host.js';
import { read } from '../../src/read/index.js';

/** Runs the reading stage alone, on `{ name, bytes }` or on bare bytes or text. */
export function readForm(input, host = nodeHost) {
  const report = new Report();
  const form = read(input.bytes ? input : { name: 'test.xfdl', bytes: Buffer.from(input) }, [], host, report);
  const item = (tag) => findItem(form, 'P', tag);
  return { form, messages: report.messages, item, value: (tag) => optionText(item(tag), 'value') };
}

/** The fatal message that reading ends with. */
export function refusalOf(input, host) {
  try {
    readForm(input, host);
  } catch (error) {
    if (error.name === 'FormError') return error.messages.at(-1);
    throw error;
  }
  throw new Error('the file was read');
}
