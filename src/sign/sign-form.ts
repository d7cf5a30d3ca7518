import { fatal, quote, type Report } from '../base/messages.js';
import { walk } from '../form/expression.js';
import type { Form, Item, Setting, SettledForm } from '../form/model.js';
import { isWriteOnly, textOf } from '../form/options.js';
import { allItems, findItem, findPage, referenceTo } from '../form/references.js';
import { richTextParameter } from '../form/signed-rich-text.js';
import type { Includes } from '../read/index.js';
import {
  copyIncludes,
  type Edit,
  editorOf,
  type FormEditor,
  isEarlyXfdl,
  plainSetting,
  type SaveWording,
} from '../save/index.js';
import { signsNoValue } from './appearance.js';
import { checkButton, findButton, omitsResults, placeOfSignature } from './buttons.js';
import { checkKeyDates, type SigningKey, signDetached } from './cms/index.js';
import { checkEarlierSignatures } from './earlier-signatures.js';
import { filterFaults } from './filter-entries.js';
import { FILTER_OPTIONS, modeOf } from './filters.js';
import { signFormat, versionOf } from './sign-format.js';
import { signaturesOf } from './signatures.js';
import { DESCRIPTION, signedText } from './signed-text.js';
import { stamperFor, type TimeStampOptions } from './time-stamp.js';
import { verifyForm } from './verify-form.js';

export interface SigningInput {
  readonly file: Uint8Array;
  readonly form: Form;
  /** Reads other bytes as if they were the form's file. */
  read(file: Uint8Array): Form;
  includes(): Includes;
  readonly button: string;
  readonly key: SigningKey;
  readonly now: Date;
  readonly stamping: TimeStampOptions;
  /** Whether data or a time was given, so that results which follow the clock are meant to change. */
  readonly expectsChanges: boolean;
  /** Fills in the data, then one more value, and evaluates the form. */
  settle(file: Uint8Array, last: [name: string, value: string], report: Report): SettledForm;
}

export interface Signed {
  readonly bytes: Uint8Array;
  /** The new signature item, as `PAGE.ITEM`. */
  readonly item: string;
  readonly button: string;
  readonly signer: string;
}

const WORDING: SaveWording = { code: 'cannot-sign', doing: 'signing', done: 'signed' };

/** A placeholder for the signature while the signed text is computed; `mimedata` is not part of that text. */
const PENDING = 'pending';

/** Adds a signature by editing the form's text, so that everything else in the file stays the same, byte for byte. */
export async function signForm(signing: SigningInput, report: Report): Promise<Signed> {
  const { key, now } = signing;
  checkKeyDates(key, now);
  if (isEarlyXfdl(signing.form)) {
    throw fatal(WORDING.code, `formpress prints XFDL ${signing.form.version}, but signs only XFDL 6 and later`);
  }
  const timeStamp = stamperFor(signing.stamping, key);
  const hasIncludes = signing.form.sources.length > 1;
  const file = hasIncludes ? copyIncludes(signing.form, signing.includes(), WORDING) : signing.file;
  const form = hasIncludes ? signing.read(file) : signing.form;
  const editor = editorOf(form, WORDING);
  const plan = planEdits({ ...signing, file, form }, editor, report);

  // The saved file is read again, so that the signed text is the one that a verifier will compute.
  const pending = signing.read(editor.save(plan.editsWith(PENDING), report));
  const own = signaturesOf(pending).find(({ item }) => item && referenceTo(item) === plan.item);
  if (!own?.item || !own.button) throw fatal('cannot-sign', `the signature ${plan.item} could not be added`);
  if (signsNoValue(pending, own.coverage)) report.warning('signature-appearance', `${plan.item} covers no value`);
  const hint = "an earlier signature's filters must omit every later signature button and its signature item";
  checkEarlierSignatures(signing.form, pending, WORDING.doing, hint);
  const description = `${DESCRIPTION} ${versionOf(own.coverage)}`;
  const cms = await signDetached(signedText(pending, own.item, own.coverage), key, {
    signingTime: now,
    timeStamp,
    description,
  });
  const bytes = editor.save(plan.editsWith(cms.toString('base64')));

  for (const { signature, verdict } of verifyForm(signing.read(bytes), { anchors: [], now })) {
    const name = referenceTo(signature.item ?? signature.button);
    if (verdict.status === 'valid') continue;
    if (name === plan.item) throw fatal('cannot-sign', `the new signature does not verify: ${verdict.reason}`);
    report.warning(
      `signature-${verdict.status}`,
      `the earlier signature ${name} is ${verdict.status}: ${verdict.reason}`,
    );
  }
  return { bytes, item: plan.item, button: referenceTo(own.button), signer: key.signer };
}

function planEdits(signing: SigningInput, { builder, editsToStore }: FormEditor, report: Report) {
  const { file, form } = signing;
  const { signer } = signing.key;

  const button = findButton(form, signing.button, report);
  // Computes such as `value = signer` must see the name before their results are stored.
  const settled = signing.settle(file, [`${referenceTo(button)}.signer`, signer], report);
  if (!signing.expectsChanges) reportClockChanges(form, settled, report);
  const settledButton = findItem(settled, button.page, button.tag) ?? button;
  checkButton(settledButton, report);
  for (const fault of filterFaults(form, settledButton)) report.warning('signature-filter', fault.message, fault);

  const { page, tag, placeholder } = placeOfSignature(form, settledButton);
  const options: Setting[] = [
    plainSetting('signformat', signFormat(form, !omitsResults(form, settledButton)) + richTextParameter(settled)),
    plainSetting('signer', signer),
    plainSetting('signature', referenceTo(button)),
    ...FILTER_OPTIONS.flatMap((name) => settledButton.options.get(name) ?? []).filter(modeOf),
  ];
  const stored = editsToStore(settled);
  const neighbour: Item =
    placeholder ?? (page === button.page ? button : (findPage(form, page)?.items.at(-1) ?? button));
  const editsWith = (mimedata: string): Edit[] => {
    const added = builder.addItemAfter(neighbour, 'signature', tag, [...options, plainSetting('mimedata', mimedata)]);
    return [...stored, placeholder ? { ...placeholder, text: added.text.trimStart() } : added];
  };
  return { editsWith, item: `${page}.${tag}` };
}

/**
 * Signing evaluates the form at the current time, so that it can date its signature. A saved date must not change
 * unreported.
 */
function reportClockChanges(read: Form, settled: Form, report: Report): void {
  for (const item of allItems(read)) {
    const at = item.options.get('value');
    if (!at?.compute || textOf(at) === '' || isWriteOnly(item)) continue;
    let readsClock = false;
    walk(at.compute, (part) => {
      readsClock ||= part.kind === 'call' && /^(system\.)?(now|date|time|rand)$/.test(part.name);
    });
    const now = textOf(findItem(settled, item.page, item.tag)?.options.get('value'));
    if (!readsClock || now === textOf(at)) continue;
    const change = `was saved as ${quote(textOf(at))} but is signed as ${quote(now)}`;
    report.warning('stored-value-differs', `${referenceTo(item)}.value ${change}`, { at });
  }
}
