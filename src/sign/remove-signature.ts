import { fatal, type Report } from '../base/messages.js';
import type { Form, Item } from '../form/model.js';
import { referenceTo } from '../form/references.js';
import { checkStructure, copyIncludes, editorOf, type SaveWording } from '../save/index.js';
import { buttonNamed } from './buttons.js';
import { readSignedData } from './cms/index.js';
import { brokenSignatures } from './earlier-signatures.js';
import type { Signed, SigningInput } from './sign-form.js';
import { verifyForm } from './verify-form.js';

const WORDING: SaveWording = { code: 'cannot-remove', doing: 'removing', done: 'unsigned' };

/** Deletes a signature that is valid, that was made with this key's certificate, and that no other signature covers. */
export function removeSignature(signing: SigningInput, report: Report): Signed {
  const { read, key } = signing;
  const hasIncludes = signing.form.sources.length > 1;
  const form = hasIncludes ? read(copyIncludes(signing.form, signing.includes(), WORDING)) : signing.form;
  const button = buttonNamed(form, signing.button, report);
  const item = ownSignature(form, button, signing);
  const checkOthers = (after: Form): void => {
    const [other] = brokenSignatures(form, after).filter((name) => name !== referenceTo(item));
    if (!other) return;
    throw fatal('signed-value', `removing ${referenceTo(item)} would break the signature ${other}`, {
      hint: 'its signer must remove that one first',
    });
  };

  const { builder, save } = editorOf(form, WORDING);
  const file = save([builder.remove(item)]);
  const unsigned = read(file);
  checkOthers(unsigned);
  // The computes that the signature froze run again, and see the signer's name go.
  const settled = signing.settle(file, [`${referenceTo(button)}.signer`, ''], report);
  const editor = editorOf(unsigned, WORDING);
  const bytes = editor.save(editor.editsToStore(settled), report);
  const saved = read(bytes);
  checkStructure(settled, saved, WORDING.code);
  checkOthers(saved);
  return { bytes, item: referenceTo(item), button: referenceTo(button), signer: key.signer };
}

function ownSignature(form: Form, button: Item, { key, now }: SigningInput): Item {
  const checked = verifyForm(form, { anchors: [], now }).find(({ signature }) => signature.button === button);
  const item = checked?.signature.item;
  if (!item) throw fatal(WORDING.code, `${referenceTo(button)} is not signed`, { at: button });
  const { verdict, evidence } = checked;
  // A signature that is not valid may name anyone as its signer.
  if (verdict.status !== 'valid' || !evidence) {
    const message = `only a valid signature can be removed, and ${referenceTo(item)} is ${verdict.status}: ${verdict.reason}`;
    throw fatal(WORDING.code, message, { at: item });
  }
  const [own] = key.certificates;
  if (!own || !readSignedData(evidence.cms).signer?.bytes.equals(own)) {
    throw fatal(
      WORDING.code,
      `${referenceTo(item)} was signed by ${verdict.signer}, with another certificate than this key's`,
      {
        at: item,
      },
    );
  }
  return item;
}
