import type { Certificate } from './certificates.js';
import type { Asn1 } from './der.js';
import { digestIn, isSignedBy, weaknessOfAlgorithm, weaknessOfKey } from './strength.js';

/** What a verified CRL or OCSP response says about one certificate. */
export interface Statement {
  readonly thisUpdate: Date;
  readonly nextUpdate: Date | undefined;
  /** `reason` is a CRLReason (RFC 5280, 5.3.1). */
  readonly revoked?: { readonly since: Date; readonly reason: number };
  /** Why it cannot show that the certificate is good. It can still show that it is revoked. */
  readonly limitation?: string | undefined;
}

/** A statement, or why there is none although the data names the certificate or its issuer. */
export type Finding = Statement | string;

/** The three parts that CRLs and OCSP responses share with certificates. */
export interface SignedPart {
  readonly body: Buffer;
  readonly algorithm: Asn1;
  readonly signature: Asn1;
}

export function isMadeBy({ body, algorithm, signature }: SignedPart, signer: Certificate): boolean {
  return isSignedBy(signer, body, signature.content.subarray(1), algorithm.at(0).oid, digestIn(algorithm));
}

export function weaknessOfPart({ algorithm }: SignedPart, signer: Certificate): string | undefined {
  const weakness = weaknessOfAlgorithm(algorithm) ?? weaknessOfKey(signer);
  return weakness && `rests on ${weakness.words}, which is weak`;
}
