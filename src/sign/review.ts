import { type Report, shortList } from '../base/messages.js';
import { say, type Words } from '../base/words.js';
import type { Document } from '../document.js';
import { typeNamed } from '../form/item-types.js';
import type { Form, Item, SettledForm } from '../form/model.js';
import { referenceTo, resolveItem } from '../form/references.js';
import type { Host } from '../platform/host.js';
import {
  overruledValues,
  signsContent,
  signsNoValue,
  signsPicture,
  unsignedData,
  unsignedLooks,
} from './appearance.js';
import { describeCoverage } from './describe.js';
import { filterFaults } from './filter-entries.js';
import type { Coverage } from './filters.js';
import { unsignedOverlaps } from './overlaps.js';
import { reportResult, type SignatureResult, signatureResultOf, signatureRows } from './results.js';
import { type TrustOptions, verifyWith } from './trust-options.js';
import { type CheckedSignature, verifyForm } from './verify-form.js';

export interface SignatureOptions extends TrustOptions {
  /** False leaves out the last sheet, which lists a signed form's signatures. */
  signatureReport?: boolean;
}

/** What each signed button shows, by its `PAGE.ITEM`. */
export type ButtonFaces = Map<string, { text: string; valid: boolean; showsPicture: boolean }>;

export interface ReviewInput {
  /** The form as it was read, before any filling. */
  readonly form: Form;
  readonly settled: SettledForm;
  readonly host: Host;
  readonly now: Date;
  readonly words: Words;
  /** Lays the settled form out without reporting, to find what lies over signed content. */
  draw(signatures: ButtonFaces): Document | Promise<Document>;
}

export interface Review {
  readonly signatures: ButtonFaces;
  readonly appendices: { title: string; entries: { heading: string; rows: [string, string][] }[] }[];
  readonly results: SignatureResult[];
  readonly checked: readonly CheckedSignature[];
}

const MOST_NAMED = 8;

/**
 * Verifies a form's signatures, reports their problems, and prepares the text of the buttons and the signature report.
 */
export async function review(input: ReviewInput, options: SignatureOptions, report: Report): Promise<Review> {
  const { form, settled, host, now, words } = input;
  const checked = await verifyWith(options, host, now, (against) => verifyForm(form, against));

  const signatures: ButtonFaces = new Map();
  // Where two signatures name the same button, it shows the one that is not valid.
  for (const { signature, verdict, isForeign } of checked) {
    const button = signature.button && referenceTo(signature.button);
    if (!button || signatures.get(button)?.valid === false) continue;
    const valid = verdict.status === 'valid';
    // formpress captures no handwriting, so on a button that it signed any picture is the template's placeholder.
    const showsPicture = valid && isForeign === true && signsPicture(form, signature);
    signatures.set(button, { text: faceOf(verdict, words), valid, showsPicture });
  }

  const holds = ({ verdict }: CheckedSignature) => verdict.status === 'valid' || verdict.status === 'expired';
  const document = checked.some(holds) ? await input.draw(signatures) : undefined;
  const results = checked.map((each) => {
    const { item, button, coverage } = each.signature;
    const result = signatureResultOf(each.verdict, {
      item: referenceTo(item ?? each.signature.button),
      button: button ? referenceTo(button) : null,
      covers: item ? describeCoverage(form, item, coverage) : 'nothing',
      warnings: item && document && holds(each) ? warningsOf(form, settled, document, item, coverage) : [],
    });
    reportResult(result, options, report, item ?? button);
    const faults = item && holds(each) ? filterFaults(form, item, coverage.homePage) : [];
    for (const fault of faults.filter(({ signsLess }) => signsLess)) {
      report.warning('signature-filter', fault.message, fault);
      result.warnings.push(fault.message);
    }
    return result;
  });

  const entries = results.map((result) => ({
    heading:
      result.button && result.button !== result.item
        ? `${result.item} (${say(words, 'button')} ${result.button})`
        : result.item,
    rows: signatureRows(result, words),
  }));
  const appendices = options.signatureReport === false ? [] : [{ title: say(words, 'Signatures'), entries }];
  return { signatures, appendices, results, checked };
}

function faceOf({ status, signer }: CheckedSignature['verdict'], words: Words): string {
  if (status === 'valid') return signer;
  if (status === 'invalid') return say(words, 'INVALID SIGNATURE');
  const doubt = say(words, status === 'expired' ? 'Certificate expired' : 'Signature could not be verified');
  return signer === '' ? doubt : `${doubt}: ${signer}`;
}

function warningsOf(
  form: Form,
  settled: SettledForm,
  document: Document,
  signature: Item,
  coverage: Coverage,
): string[] {
  const covered = unsignedOverlaps(document, ({ ref, type }) => {
    // Two items can share a tag, and still differ for a filter by type.
    // What a container holds is signed with it.
    const [outermost = ref, inner] = ref.split('/');
    const item = resolveItem(form, '', outermost);
    return (
      item !== undefined &&
      signsContent(
        coverage,
        inner
          ? item
          : { ...item, type: typeNamed(type), writtenType: item.type === 'field' ? item.writtenType : undefined },
      )
    );
  });
  const findings: [words: string, names: string[]][] = [
    ['unsigned items lie over signed content', covered.map(([unsigned, signed]) => `${unsigned} over ${signed}`)],
    ['unsigned options change how signed content looks', unsignedLooks(settled, coverage)],
    ['unsigned items overrule signed values', overruledValues(form, settled, coverage)],
    ['signed items show data that is not signed', unsignedData(form, settled, signature, coverage)],
  ];
  const listed = findings
    .filter(([, names]) => names.length > 0)
    .map(([words, names]) => `${words}: ${shortList(names, MOST_NAMED)}`);
  return signsNoValue(form, coverage) ? ['it covers no value', ...listed] : listed;
}
