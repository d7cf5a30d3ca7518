import type { Report, Span } from '../base/messages.js';
import { say, type Words } from '../base/words.js';
import type { RevocationStatus, SignatureStatus } from './cms/index.js';
import type { StampedVerdict } from './time-stamp.js';
import { checksRevocation, type TrustOptions } from './trust-options.js';

export type { SignatureStatus };

/** One signature of a form, or one seal of a PDF. */
export interface SignatureResult {
  /** The signature item as `PAGE.ITEM`, or a PDF's signature field. */
  item: string;
  /** The signature button, where there is one. */
  button: string | null;
  /** From the certificate, never from the form's text. Empty when no certificate could be read. */
  signer: string;
  issuer: string;
  /** The time of signing, in ISO 8601. It is only the signer's claim, unless it is `stamped`. */
  time: string | null;
  /** Whether a trusted time stamp gives the time. */
  stamped: boolean;
  status: SignatureStatus;
  reason: string;
  /** Whether the signer's certificate leads to one of those given as `trust`. */
  trusted: boolean;
  trustReason: string;
  /** `good` only when every certificate below the trusted one is shown not to be revoked. */
  revocation: RevocationStatus;
  revocationReason: string;
  /** Whether it, or any link of its chain, rests on SHA-1, MD5 or a short key. */
  weak: boolean;
  /** A description of what is signed. */
  covers: string;
  /** What could mislead a reader although the signature holds, such as an unsigned item over signed text. */
  warnings: string[];
}

type Subject = Pick<SignatureResult, 'item' | 'covers'> & Partial<Pick<SignatureResult, 'button' | 'warnings'>>;

const NO_TIME = 'the time stamp proves no time';

export function signatureResultOf(
  { signer, issuer, time, status, reason, trusted, trustReason, revocation, weak, stamp, stampWarning }: StampedVerdict,
  { item, button = null, covers, warnings = [] }: Subject,
): SignatureResult {
  return {
    item,
    button,
    signer,
    issuer,
    time: time?.toISOString().replace('.000', '') ?? null,
    stamped: stamp?.time !== undefined,
    status,
    reason,
    trusted,
    trustReason,
    revocation: revocation?.status ?? 'unchecked',
    revocationReason: revocation?.reason ?? 'it is checked only for a chain that leads to a trusted certificate',
    weak: weak !== undefined,
    covers,
    warnings: stampWarning ? [...warnings, `${NO_TIME}, as ${stampWarning}`] : warnings,
  };
}

/** Reports each problem of a signature. An untrusted one is reported only if the user gave certificates to trust. */
export function reportResult(result: SignatureResult, options: TrustOptions, report: Report, at?: Span): void {
  const { status, reason } = result;
  const name = `the signature ${result.item}`;
  const warn = (code: string, message: string) => report.warning(code, message, { at });
  const severity = status === 'invalid' ? 'error' : 'warning';
  if (status !== 'valid') report.add(severity, `signature-${status}`, `${name} is ${status}: ${reason}`, { at });
  if (result.weak) warn('signature-weak', `${name} rests on SHA-1, MD5 or a short key, which are weak`);
  if (options.trust?.length && !result.trusted) {
    warn('signature-untrusted', `${name} is not trusted: ${result.trustReason}`);
  }
  if (checksRevocation(options) && result.trusted && result.revocation === 'unchecked') {
    warn('signature-revocation', `revocation was not checked for ${name}: ${result.revocationReason}`);
  }
  for (const warning of result.warnings) {
    if (warning.startsWith(NO_TIME)) warn('signature-timestamp', `${name}: ${warning}`);
    else warn('signature-appearance', `${name}: ${warning}`);
  }
}

export function reportSeals(seals: readonly (StampedVerdict & Subject)[], options: TrustOptions, report: Report) {
  const results = seals.map((seal) => signatureResultOf(seal, seal));
  for (const result of results) reportResult(result, options, report);
  return results;
}

/** The rows that the command line and the signature report show. */
export function signatureRows(result: SignatureResult, words?: Words): [name: string, text: string][] {
  const { signer, issuer, time, status, reason, trusted, trustReason, covers, warnings } = result;
  const revocation = `${result.revocation === 'good' ? 'checked' : 'not checked'}: ${result.revocationReason}`;
  const rows: [string, string][] = [
    ['Signer', signer || say(words, 'unknown')],
    ['Issuer', issuer || say(words, 'unknown')],
    [
      'Time',
      time?.replace('T', ' ').replace('Z', result.stamped ? ' UTC, by a trusted time stamp' : ' UTC') ??
        say(words, 'not stated'),
    ],
    ['Status', `${say(words, status)}: ${reason}`],
    ['Trust', `${say(words, trusted ? 'trusted' : 'not trusted')}: ${trustReason}`],
    ...(trusted ? [['Revocation', revocation] as [string, string]] : []),
    ['Covers', covers],
    ...warnings.map((warning): [string, string] => ['Warning', warning]),
  ];
  return rows.map(([name, text]) => [say(words, name), text]);
}
