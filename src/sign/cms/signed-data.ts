import { attempt } from '../../base/attempt.js';
import { OID } from './algorithms.js';
import { Certificate, EXTENSION } from './certificates.js';
import { Asn1, context, TAG } from './der.js';

/** A CMS signature with one signer, read but not yet checked. */
export interface SignedData {
  readonly contentType: string;
  /** The content, where it is not detached: in a time stamp, its TSTInfo. */
  readonly content: Buffer | undefined;
  readonly certificates: readonly Certificate[];
  readonly signer: Certificate | undefined;
  readonly signerCount: number;
  readonly digestAlgorithm: string;
  readonly signatureAlgorithm: Asn1;
  /** The signed attributes as the signature covers them. */
  readonly signedBytes: Buffer | undefined;
  readonly attributes: ReadonlyMap<string, Asn1>;
  readonly signature: Buffer;
  readonly timeStampToken: Buffer | undefined;
}

/** Throws when the bytes are not a CMS signature. */
export function readSignedData(bytes: Uint8Array): SignedData {
  const contentInfo = Asn1.parse(bytes);
  if (contentInfo.at(0).oid !== OID.signedData) throw new Error('it is no signed data');
  const signedData = contentInfo.at(1, 0);
  const certificates = (signedData.find(context(0))?.children ?? [])
    .filter(({ tag }) => tag === TAG.sequence)
    .map((certificate) => new Certificate(certificate.bytes));

  const info = signedData.at(-1, 0);
  const signed = info.at(3).tag === context(0) ? info.at(3) : undefined;
  const rest = signed ? 4 : 3;
  return {
    contentType: signedData.at(2, 0).oid,
    content: signedData.at(2).find(context(0))?.at(0).content,
    certificates,
    signer: certificates.find((certificate) => identifies(info.at(1), certificate)),
    signerCount: signedData.at(-1).children.length,
    digestAlgorithm: info.at(2, 0).oid,
    signatureAlgorithm: info.at(rest),
    signedBytes: signed && Buffer.concat([Buffer.of(TAG.set), signed.bytes.subarray(1)]),
    attributes: attributesOf(signed),
    signature: info.at(rest + 1).content,
    timeStampToken: attributesOf(info.find(context(1))).get(OID.timeStampToken)?.bytes,
  };
}

/** What the signer says the content is, if the bytes are CMS and say so. */
export function descriptionOf(bytes: Uint8Array): string | undefined {
  return attempt(() => readSignedData(bytes).attributes.get(OID.contentHints)?.find(TAG.utf8)?.text);
}

function identifies(id: Asn1, certificate: Certificate): boolean {
  if (id.tag !== TAG.sequence)
    return certificate.extension(EXTENSION.keyIdentifier)?.content.equals(id.content) ?? false;
  return id.at(0).bytes.equals(certificate.issuer.bytes) && id.at(1).bytes.equals(certificate.serialNumber.bytes);
}

function attributesOf(list: Asn1 | undefined): Map<string, Asn1> {
  return new Map(list?.children.map((attribute) => [attribute.at(0).oid, attribute.at(1, 0)]));
}
