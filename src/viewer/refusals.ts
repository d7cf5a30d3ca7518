/** Says what a file is that cannot be shown, and what to do, to someone who has no command line. */
import type { FormError } from '../base/messages.js';
import { FORM, PART, PDF, START_BYTES, typeOf, ZIP } from '../find/index.js';
import type { OpenRequest, Refusal } from './protocol.js';

const FETCH_AGAIN = 'Download or copy it again, or ask its sender for another copy.';
const TOO_LARGE: Refusal = {
  problem: 'This form is too large for the viewer.',
  advice: 'The formpress command can convert it, with a higher limit if need be.',
};

function adviceForType(type: string): string {
  if (type === PDF) return 'It needs no converting: open it in a PDF reader.';
  if (type === ZIP) return 'Unpack it, and choose the forms that are inside.';
  if (type === PART) return 'Choose it together with the form that includes it.';
  if (/e-mail|mailbox/.test(type)) return 'Open it in a mail program, save the attached form, and choose that.';
  if (/archive|compressed/.test(type)) return 'Unpack it, and choose the forms that are inside.';
  if (/HTML|empty/.test(type)) return `If it should be a form, its download failed. ${FETCH_AGAIN}`;
  return 'Choose an XFDL or UFDL form. Its name usually ends in .xfdl, .xfd, .ufdl or .frm.';
}

/** Undefined for a file that should be read as a form. */
export function refusalOfType({ name, bytes, isWhole }: OpenRequest): Refusal | undefined {
  const start = Buffer.from(bytes.subarray(0, START_BYTES));
  const typeAs = (named: string) => typeOf(named, start, isWhole && bytes.length <= START_BYTES);
  // Under a form's name almost anything counts as a form, so that a batch reports it. Here its content says more.
  const byContent = typeAs('');
  const type = /HTML|empty/.test(byContent) ? byContent : typeAs(name);
  if (type === FORM) return isWhole ? undefined : TOO_LARGE;
  const problem = `This is ${type.replace(/, which .*/, '')}, not a${type === PART ? ' whole' : ''} form.`;
  return { problem, advice: adviceForType(type) };
}

export function refusalOfError({ code, message: detail }: FormError): Refusal {
  if (code === 'limit') return { ...TOO_LARGE, detail };
  if (code.startsWith('include-')) {
    const advice = 'Choose the form together with the files that it includes.';
    return { problem: 'This form needs another file.', advice, detail };
  }
  if (code === 'not-a-form') return { problem: 'This file is not a form.', advice: adviceForType(''), detail };
  return { problem: 'This form is damaged, or is written in a way that cannot be read.', advice: FETCH_AGAIN, detail };
}
