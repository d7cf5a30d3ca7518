/**
 * Signatures. A form's signature is a CMS structure (cms/) over its signed text: the part of the form that the
 * button's filters keep, in a canonical spelling. sign-form.ts adds one, and verify-form.ts checks them. review.ts
 * checks them for a print, and warns where unsigned items could mislead a reader. seal/ signs a finished PDF.
 *
 * What needs cryptography is loaded on first use, since most forms have no signature.
 */

import type { Report } from '../base/messages.js';
import type { Form } from '../form/model.js';
import type { Review, ReviewInput, SignatureOptions } from './review.js';
import type { Signed, SigningInput } from './sign-form.js';
import { signaturesOf } from './signatures.js';

export { faultsOfAllFilters, filterFaults } from './filter-entries.js';
export { Coverage, FILTER_OPTIONS, modeOf } from './filters.js';
export { bytesOf, type FileInput, type KeyOptions, loadKey, type SigningKey } from './keys.js';
export {
  reportSeals,
  type SignatureResult,
  type SignatureStatus,
  signatureRows,
} from './results.js';
export { signaturesOf, signedOptions } from './signatures.js';
export { signedInstanceData } from './signed-instances.js';
export type { TimeStampOptions } from './time-stamp.js';
export { loadTrust, type TrustOptions, verifyWith } from './trust-options.js';
export { unsignedByButton } from './unsigned.js';
export type { Review, SignatureOptions };

/** Verifies a form for rendering, and reports what is wrong. For a form without signatures it loads nothing. */
export async function reviewSignatures(input: ReviewInput, options: SignatureOptions, report: Report): Promise<Review> {
  if (signaturesOf(input.form).length === 0) return { signatures: new Map(), appendices: [], results: [], checked: [] };
  return (await import('./review.js')).review(input, options, report);
}

export async function signForm(signing: SigningInput, report: Report): Promise<Signed> {
  return (await import('./sign-form.js')).signForm(signing, report);
}

export async function removeSignature(signing: SigningInput, report: Report): Promise<Signed> {
  return (await import('./remove-signature.js')).removeSignature(signing, report);
}

export async function brokenSignatures(before: Form, after: Form | undefined): Promise<string[]> {
  return (await import('./earlier-signatures.js')).brokenSignatures(before, after);
}

/** Throws unless a form that was saved still holds all that its signatures signed. */
export async function checkSignaturesKept(before: Form, saved: Form): Promise<void> {
  if (signaturesOf(before).length === 0) return;
  const hint = "a signature's filters must omit the items that are filled in later, and those computed from them";
  (await import('./earlier-signatures.js')).checkEarlierSignatures(before, saved, 'filling', hint);
}

export async function evidenceOf(form: Form, checked: Review['checked']) {
  return (await import('./verify-form.js')).evidenceOf(form, checked);
}
