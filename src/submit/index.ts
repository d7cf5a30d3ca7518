/** Makes what a viewer sends when a submit button is pressed. Nothing here sends it. */
import { orFault } from '../base/attempt.js';
import { FormError, fatal, quote, type Report, shortList } from '../base/messages.js';
import { isEmptyMandatory } from '../check/index.js';
import type { Form, SettledForm } from '../form/model.js';
import { givenOption, listOf, textOf } from '../form/options.js';
import { findPage, referenceTo } from '../form/references.js';
import { findPressable, isSubmitter, taskOf, URL_ENCODED } from '../form/tasks.js';
import { checkStructure, containerOf, editorOf, plainSetting, type SaveWording } from '../save/index.js';
import { brokenSignatures, type Coverage, checkSignaturesKept, signaturesOf, signedOptions } from '../sign/index.js';
import { coverageOf, omissions } from './filters.js';
import { urlEncoded } from './url-encoded.js';

export const SUBMITTING: SaveWording = { code: 'cannot-submit', doing: 'submitting', done: 'submitted' };

export interface SubmissionInput {
  /** It must have no includes. */
  readonly form: Form;
  /** With the values entered, and the trigger activated. */
  readonly settled: SettledForm;
  readonly button: string;
  /** Reads other bytes as if they were the form's file. */
  read(file: Uint8Array): Form;
}

export interface Submission {
  readonly bytes: Uint8Array;
  readonly button: string;
  readonly urls: string[];
  readonly contentType: string;
}

const MOST_NAMED = 20;

export async function submissionOf(input: SubmissionInput, report: Report): Promise<Submission> {
  const { form, settled } = input;
  const trigger = findPressable(settled, input.button);
  const button = referenceTo(trigger);
  const items = settled.pages.flatMap((page) => page.items);
  if (!isSubmitter(trigger)) {
    const others = items.filter(isSubmitter).map(referenceTo);
    throw fatal(SUBMITTING.code, `${button} does not submit: its type is ${quote(taskOf(trigger))}`, {
      at: trigger,
      hint:
        others.length > 0
          ? `choose ${shortList(others, MOST_NAMED)}`
          : 'the form has no item of type "submit" or "done"',
    });
  }
  const empty = items.filter((item) => isEmptyMandatory(settled, item));
  if (empty.length > 0) {
    const message = `the form is not submitted while mandatory items are empty: ${shortList(empty.map(referenceTo), MOST_NAMED)}`;
    throw fatal('mandatory-empty', message, { at: empty[0] });
  }

  const at = [trigger, findPage(settled, trigger.page)?.global, settled.global]
    .map((item) => givenOption(item, 'transmitformat'))
    .find(Boolean);
  const contentType = textOf(at).trim() || (form.language === 'ufdl' ? 'application/uwi_form' : 'application/vnd.xfdl');
  const urls = listOf(trigger.options.get('url')).filter(Boolean);
  const coverage = coverageOf(settled, trigger, report);
  if (URL_ENCODED.test(contentType)) {
    for (const { item } of signaturesOf(form)) {
      if (item)
        report.warning('signature-not-sent', `a URL-encoded submission cannot hold the signature ${referenceTo(item)}`);
    }
    return { bytes: Buffer.from(urlEncoded(settled, coverage, report)), button, urls, contentType };
  }
  if (!containerOf(contentType)) {
    throw fatal(SUBMITTING.code, `formpress cannot write the transmitformat ${quote(contentType, 100)}`, { at });
  }
  const whole = await wholeForm(input, button, report);
  return { bytes: await filtered(whole, input, coverage, contentType, report), button, urls, contentType };
}

/** The form as it is saved, with its `triggeritem`. */
async function wholeForm({ form, settled, read }: SubmissionInput, button: string, report: Report): Promise<Form> {
  const editor = editorOf(form, SUBMITTING);
  const saved = read(editor.save(editor.editsToStore(settled), report));
  checkStructure(settled, saved, SUBMITTING.code);
  await checkSignaturesKept(form, saved);

  const covering = signedOptions(saved)?.(saved.global, 'triggeritem');
  if (covering) {
    report.warning('value-not-sent', `triggeritem is not set, since the signature ${referenceTo(covering)} covers it`, {
      hint: 'a signature button should omit triggeritem in its signoptions',
    });
    return saved;
  }
  const { builder, save } = editorOf(saved, SUBMITTING);
  const [old, setting] = [saved.global.options.get('triggeritem'), plainSetting('triggeritem', button)];
  return read(save([old ? builder.replace(old, setting) : builder.addOptions(saved.global, [setting])], report));
}

async function filtered(whole: Form, { read }: SubmissionInput, coverage: Coverage, format: string, report: Report) {
  let form: Form | FormError = whole;
  let bytes: Uint8Array;
  let isDone: boolean;
  // An option that is defined twice shows its earlier definition once the later is gone, so this repeats.
  do {
    const { builder, save } = editorOf(form, SUBMITTING);
    const edits = omissions(form, coverage, builder);
    const text = save(edits, undefined, format);
    bytes = text;
    isDone = edits.length === 0;
    if (!isDone) form = orFault(() => read(text));
    if (form instanceof FormError && form.code !== 'no-pages') throw form;
  } while (!isDone && !(form instanceof FormError));

  for (const name of await brokenSignatures(whole, form instanceof FormError ? undefined : form)) {
    report.warning('signature-not-sent', `the transmit filters break the signature ${name}, or leave it out`, {
      hint: 'they must keep the signature item, and all that it covers',
    });
  }
  return bytes;
}
