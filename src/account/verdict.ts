/** Decides whether a print needs review. The verdict is derived from the messages alone. */
import type { Message } from '../base/messages.js';

export type Verdict = 'complete' | 'review';

export interface Judgement {
  /** `review` when something is lost, may differ from what the person saw, or has a signature that is not valid. */
  verdict: Verdict;
  /** Why it needs review, in a few words each, the most serious first. Empty when it is complete. */
  reasons: string[];
}

/** Each reason with the codes that give it, the most serious first. advice.ts has the sentences for each. */
const REASONS = {
  'a signature is not valid': ['signature-invalid', 'signature-expired'],
  'a signature cannot be verified': ['signature-unverifiable'],
  'a signer is not trusted': ['signature-untrusted'],
  'revocation could not be checked': ['signature-revocation'],
  'signed content may look different': ['signature-appearance'],
  'a value is not printed': ['hidden-value', 'text-added', 'data-not-shown', 'incomplete-instance'],
  'a value cannot be read in its place': ['covered-value'],
  'a page with values is not printed': ['page-left-out'],
  'some content is not printed': ['unknown-item-type', 'unknown-content'],
  'some wording cannot be read': ['unreadable-wording'],
  'a page has no wording': ['no-wording'],
  'a picture is missing': ['bad-image', 'image-page-left-out'],
  'an enclosure is missing': ['damaged-enclosure'],
  'characters may be wrong or missing': ['missing-glyph', 'encoding'],
  'a value differs from what was entered': [
    'stored-value-differs',
    'saved-value-differs',
    'filled-value-changed',
    'radio-conflict',
  ],
  'a value may have been misread': [
    'not-a-choice',
    'fields-changed',
    'repeated-name',
    'foreign-cell',
    'short-row',
    'serial-date',
    'digits-lost',
    'ambiguous-date',
    'ambiguous-number',
    'spreadsheet-error',
    'stray-quotes',
    'value-not-sent',
  ],
  'a record may be a row of totals': ['total-row'],
  'a computed value may be wrong': [
    ...['compute-syntax', 'reserved-word', 'broken-reference', 'broken-binding', 'bad-xpath', 'unknown-function'],
    ...['compute-cycle', 'division-by-zero', 'not-a-number', 'bad-argument', 'function-failed'],
    ...['formula-syntax', 'formula-type', 'formula-failed', 'formula-raised', 'formula-unavailable', 'formula-limit'],
  ],
  'items may be out of place': ['bad-location', 'no-position', 'table-overlap'],
  'the look may differ': ['unsupported', 'unsupported-option', 'bad-setting', 'rich-text'],
} satisfies Record<string, readonly string[]>;

/**
 * The codes that do not call for review, grouped by why. A fatal message needs no entry, since there is then no print.
 */
const NO_REASONS: Readonly<Record<string, readonly string[]>> = {
  'the value is printed whole': ['text-overflow', 'format-failed', 'constraint-failed', 'unknown-choice'],
  'the print is what the form asks for': [
    ...['duplicate-tag', 'missing-tag', 'duplicate-option', 'version', 'producer-quirk', 'ambiguous-name'],
    ...['no-page-selected', 'low-contrast', 'picture-page', 'font-substituted'],
  ],
  'the print looks right, though less of it can be searched or read aloud': [
    'ocr-failed',
    'ocr-doubtful',
    'language-unsure',
  ],
  'it is about what is typed later': ['computes-do-not-run', 'no-fields', 'field-continued'],
  'a secret is kept on purpose': ['source-not-attached', 'data-not-attached'],
  'the signature is valid': ['signature-weak', 'signature-timestamp'],
  'it is about the run, not about one print': [
    ...[
      'no-blank',
      'option-ignored',
      'font-file',
      'template-unused',
      'name-taken',
      'name-encoding',
      'output-left-over',
      'output-replaced',
      'decision-lapsed',
      'queue-waiting',
    ],
    ...[
      'caption-matched',
      'column-unused',
      'rows-above-header',
      'other-sheets',
      'hidden-rows',
      'not-a-record',
      'no-records',
    ],
  ],
  'its command gives no verdict': [
    ...['transmit-filter', 'signature-not-sent'],
    ...['no-signature', 'no-evidence', 'long-term-gap', 'signature-filter', 'inactive-button'],
    ...['bad-layout-dump', 'stray-golden', 'data-unused', 'ignore-unused', 'not-restorable', 'fields-only'],
  ],
};

/** The reason for a code in neither table, so that a new code calls for review until it is classified. */
export const UNJUDGED = 'see the messages';
const UNCHECKED = 'an earlier release printed it unchecked';

export type Reason = keyof typeof REASONS | typeof UNJUDGED | typeof UNCHECKED;

const REASON_OF: ReadonlyMap<string, string | undefined> = new Map([
  ...Object.entries(REASONS).flatMap(([reason, codes]) => codes.map((code) => [code, reason] as const)),
  ...Object.values(NO_REASONS).flatMap((codes) => codes.map((code) => [code, undefined] as const)),
]);
const REASONS_BY_PRIORITY = [...Object.keys(REASONS), UNJUDGED];

/** Sorts reasons, the most serious first. */
export const byPriority = (a: string, b: string): number =>
  REASONS_BY_PRIORITY.indexOf(a) - REASONS_BY_PRIORITY.indexOf(b);

function reasonFor({ code, harmless }: Message): string | undefined {
  if (harmless) return undefined;
  return REASON_OF.has(code) ? REASON_OF.get(code) : UNJUDGED;
}

export function judge(messages: readonly Message[]): Judgement {
  if (messages.length === 0) return { verdict: 'complete', reasons: [] };
  const found = new Set(messages.map(reasonFor));
  const reasons = REASONS_BY_PRIORITY.filter((reason) => found.has(reason));
  return { verdict: reasons.length > 0 ? 'review' : 'complete', reasons };
}

/** The judgement in a manifest line. A line from a release that gave none needs review. */
export function storedJudgement({ verdict, reasons }: Partial<Judgement>): Judgement {
  if ((verdict === 'complete' || verdict === 'review') && Array.isArray(reasons)) return { verdict, reasons };
  return { verdict: 'review', reasons: [UNCHECKED] };
}
