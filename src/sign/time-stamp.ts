/** RFC 3161 time stamps, for forms and seals. This file loads an ASN.1 parser, so import it lazily. */

import { fatal } from '../base/messages.js';
import { download, randomBytes } from '../platform/pki.js';
import {
  Certificate,
  DIGESTS,
  day,
  der,
  digestOf,
  EXTENSION,
  OID,
  readSignedData,
  type SignedContent,
  type SigningKey,
  type Verdict,
  type VerifyContext,
  verifyCms,
  WEAK_DIGESTS,
} from './cms/index.js';

export interface TimeStampOptions {
  /** The address of an RFC 3161 authority, whose time stamp lets the signature outlive its certificate. */
  timestampUrl?: string;
  /** How many seconds to wait for a time stamp; 15 by default. */
  timestampTimeout?: number;
}

/** Gets a token for the content. Only a hash is sent. */
export type Stamper = (content: SignedContent) => Promise<Uint8Array>;

/** The bytes that a seal reserves for a token. Those of public authorities take 4 to 8 KB. */
export const LONGEST_TOKEN = 24 * 1024;

const TST_INFO = '1.2.840.113549.1.9.16.1.4';
const TIME_STAMPING = '1.3.6.1.5.5.7.3.8';
const GRANTED_WITH_CHANGES = 1;
const DEFAULT_TIMEOUT = 15;

/** Undefined when the options ask for no time stamp. With a key, it refuses a stamp at whose time that is not valid. */
export function stamperFor(options: TimeStampOptions, key?: SigningKey): Stamper | undefined {
  const { timestampUrl, timestampTimeout = DEFAULT_TIMEOUT } = options;
  if (timestampUrl === undefined) return undefined;
  const url = URL.canParse(timestampUrl) ? new URL(timestampUrl) : undefined;
  if (url?.protocol !== 'http:' && url?.protocol !== 'https:') {
    throw fatal('timestamp-failed', 'the address of the time stamp authority must start with http:// or https://');
  }
  return (content) => requestTimeStamp(content, url, timestampTimeout, key);
}

async function requestTimeStamp(
  content: SignedContent,
  url: URL,
  seconds: number,
  key?: SigningKey,
): Promise<Uint8Array> {
  // Messages name only the origin, since the rest of the URL may hold a password or a token.
  const failed = (reason: string) => fatal('timestamp-failed', `no time stamp from ${url.origin}: ${reason}`);
  const nonce = der.encode(der.TAG.integer, Buffer.of(1), randomBytes(8));
  const imprint = der.sequence(der.sequence(der.oid(OID.sha256), der.NULL), der.octets(digestOf('sha256', content)));
  const withCertificate = der.encode(der.TAG.boolean, Buffer.of(0xff));
  const body = der.sequence(der.integer(1), imprint, nonce, withCertificate);
  const request = { seconds, longest: LONGEST_TOKEN, body, contentType: 'application/timestamp-query' };
  const answer = await download(url, request).catch((error: Error) => {
    throw failed(error.message);
  });

  let status: number;
  let token: Buffer | undefined;
  try {
    const response = der.Asn1.parse(answer);
    status = response.at(0, 0).number;
    token = response.children[1]?.bytes;
  } catch {
    throw failed('its answer is not a time stamp response');
  }
  if (status > GRANTED_WITH_CHANGES || !token) throw failed(`it refused the request with status ${status}`);
  const stamp = verifyTimeStamp(token, content, { anchors: [], now: new Date() });
  if (stamp.status !== 'valid') throw failed(stamp.reason);
  if (!stamp.nonce?.equals(nonce)) throw failed('its answer belongs to another request');
  const { statedTime = new Date() } = stamp;
  const lapse = key?.certificates[0] && new Certificate(key.certificates[0]).validityFaultAt(statedTime);
  if (lapse) throw failed(`it is dated ${day(statedTime)}, but the certificate of ${key.signer} ${lapse}`);
  return token;
}

export interface StampVerdict extends Verdict {
  /** There only when the stamp is valid and trusted. */
  readonly time?: Date;
  /** The time that the token states, whether or not it is trusted. */
  readonly statedTime?: Date;
  readonly nonce?: Buffer | undefined;
}

/** Checks that a token is intact, is for this content, and is fit to prove a time. It never throws. */
export function verifyTimeStamp(token: Uint8Array, stamped: SignedContent, against: VerifyContext): StampVerdict {
  const verdict = { ...verifyCms(token, undefined, { ...against, purpose: 'timeStamping' }), time: undefined };
  const not = (status: Verdict['status'], reason: string): StampVerdict => {
    const trustReason = verdict.trusted ? 'the time stamp proves nothing' : verdict.trustReason;
    return { ...verdict, trusted: false, trustReason, status, reason };
  };
  if (verdict.status === 'invalid') return not('invalid', 'the time stamp has been changed');
  if (verdict.status === 'unverifiable') {
    return not('unverifiable', `the time stamp cannot be checked: ${verdict.reason}`);
  }
  try {
    const { contentType, content, signer } = readSignedData(token);
    if (contentType !== TST_INFO || !content || !signer) return not('invalid', 'the time stamp holds no time');
    const info = der.Asn1.parse(content);
    const digest = DIGESTS.get(info.at(2, 0, 0).oid);
    if (!digest) return not('unverifiable', 'the time stamp uses an unknown digest');
    if (!info.at(2, 1).content.equals(digestOf(digest, stamped))) {
      return not('invalid', 'the time stamp is for another signature or file');
    }
    if (!signer.purposes?.includes(TIME_STAMPING)) {
      return not('invalid', "the time stamp's certificate is not meant for time stamps");
    }
    const statedTime = info.at(4).date;
    const unfit = whyUnfit(signer, statedTime, WEAK_DIGESTS.get(digest) ?? verdict.weak);
    if (unfit) return not('unverifiable', unfit);
    if (verdict.status === 'expired') {
      const lapse = signer.validityFaultAt(against.stampedAt ?? against.now) ?? 'was not valid when it signed';
      return { ...verdict, statedTime, reason: `the time stamp's certificate ${lapse}` };
    }
    const nonce = info.children.slice(5).find(({ tag }) => tag === der.TAG.integer)?.bytes;
    return { ...verdict, statedTime, time: verdict.trusted ? statedTime : undefined, nonce };
  } catch {
    return not('unverifiable', 'the time stamp is damaged');
  }
}

function whyUnfit(authority: Certificate, time: Date, weak: string | undefined): string | undefined {
  if (weak) return `the time stamp rests on ${weak}, which is weak`;
  const lapse = authority.validityFaultAt(time);
  if (lapse) return `the time stamp is dated ${day(time)}, but its certificate ${lapse}`;
  // RFC 3161, 2.3.
  const isSole = authority.purposes?.length === 1 && authority.extensions.get(EXTENSION.extendedKeyUsage)?.critical;
  return isSole ? undefined : "the time stamp's certificate does not have time stamps as its sole and critical purpose";
}

/** Why a stamp gives no time. */
export function warningOf({ status, reason, signer, trustReason }: StampVerdict): string {
  if (status === 'valid') return `its authority ${signer} is not trusted: ${trustReason}`;
  return reason.replace(/^the time stamp's/, 'its').replace(/^the time stamp/, 'it');
}

export interface StampedVerdict extends Verdict {
  /** The time stamp within the signature. For a document time stamp, this is its own verdict. */
  readonly stamp?: StampVerdict;
  /** Why its time stamp gives no time. */
  readonly stampWarning?: string;
  /** The earliest time at which a trusted stamp shows that the signature existed. */
  readonly stampedAt?: Date;
}

/** `verifyCms`, as of the time that the signature's own stamp proves. It never throws. */
export function verifyStamped(cms: Uint8Array, content: SignedContent, against: VerifyContext): StampedVerdict {
  const verdict = { ...verifyCms(cms, content, against), stampedAt: against.stampedAt };
  if (verdict.status === 'invalid' || verdict.status === 'unverifiable') return verdict;
  const { timeStampToken, signature } = readSignedData(cms);
  if (!timeStampToken) return verdict;
  const stamp = verifyTimeStamp(timeStampToken, signature, against);
  if (stamp.status === 'invalid') return { ...verdict, status: 'invalid', reason: stamp.reason };
  const { time } = stamp;
  if (!time) return { ...verdict, stamp, stampWarning: warningOf(stamp) };
  const proven = verifyCms(cms, content, { ...against, stampedAt: time });
  const isUnchecked = proven.revocation?.status === 'good' && stamp.revocation?.status === 'unchecked';
  const authority = `${stamp.signer}, a trusted authority${isUnchecked ? ' whose revocation was not checked' : ''}`;
  const reason = `${proven.reason}; time stamp by ${authority}`;
  return { ...proven, reason, time, stamp, stampedAt: time };
}
