import { memoize } from '../../base/memoize.js';
import { type Certificate, EXTENSION, extensionIn, extensionsOf, sameName, unknownCritical } from './certificates.js';
import { Asn1, context, membersOf, TAG } from './der.js';
import { GENERAL_NAME } from './name-constraints.js';
import { type Finding, isMadeBy, type Statement, weaknessOfPart } from './statements.js';

const OF_LIST = { number: '2.5.29.20', delta: '2.5.29.27', scope: '2.5.29.28', authorityKey: '2.5.29.35' } as const;
const OF_ENTRY = { reason: '2.5.29.21', invalidityDate: '2.5.29.24' } as const;
/** The fields of IssuingDistributionPoint. */
const SCOPE = { onlyUsers: 0x81, onlyAuthorities: 0x82, someReasons: 0x83, indirect: 0x84, onlyAttributes: 0x85 };
const REMOVE_FROM_CRL = 8;

/** Parses a CRL (RFC 5280, 5), except for its entries. Throws when the bytes are not a CRL. */
export const readCrl = memoize((bytes: Uint8Array) => {
  const [body, algorithm, signature] = membersOf(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
  if (!body || !algorithm || !signature) throw new Error('it is no CRL');
  const fields = [...membersOf(body)];
  const [, issuer, thisUpdate, ...rest] = fields[0]?.[0] === TAG.integer ? fields.slice(1) : fields;
  if (!issuer || !thisUpdate) throw new Error('it is no CRL');
  const field = (...tags: number[]) => rest.find(([tag = 0]) => tags.includes(tag));
  const [nextUpdate, extensions] = [field(0x17, 0x18), field(context(0))];
  return {
    body,
    algorithm: Asn1.parse(algorithm),
    signature: Asn1.parse(signature),
    issuer: Asn1.parse(issuer),
    thisUpdate: Asn1.parse(thisUpdate).date,
    nextUpdate: nextUpdate && Asn1.parse(nextUpdate).date,
    entries: field(TAG.sequence),
    extensions: extensionsOf(extensions && Asn1.parse(extensions).at(0)),
  };
});

/** `authorities` are the issuer's certificates: more than one where it has rolled its key over. */
export function findingsInCrl(
  bytes: Uint8Array,
  certificate: Certificate,
  authorities: readonly Certificate[],
): Finding[] {
  const crl = readCrl(bytes);
  if (!sameName(crl.issuer, certificate.issuer)) return [];
  const signer = authorities.find((each) => isMadeBy(crl, each));
  if (!signer) return ["is not signed with its authority's key"];
  if (!signer.allows('crls')) return ['is signed with a key that is not meant for CRLs'];
  const unknown = unknownCritical(crl.extensions, Object.values(OF_LIST));
  if (unknown) return [`has the unknown critical extension ${unknown}`];
  const scope = extensionIn(crl.extensions, OF_LIST.scope);
  if (scope?.find(SCOPE.indirect)?.number) return ['is an indirect one, which formpress cannot check'];

  let limitation = weaknessOfPart(crl, signer);
  if (crl.extensions.has(OF_LIST.delta)) limitation = 'lists only the changes to another';
  if (scope?.find(SCOPE.someReasons)) limitation = 'covers only some reasons for revoking';
  if (scope && !covers(scope, certificate)) limitation = 'covers other certificates';
  const { thisUpdate, nextUpdate } = crl;
  return [{ thisUpdate, nextUpdate, limitation, revoked: crl.entries && findEntry(crl.entries, certificate) }];
}

function findEntry(entries: Buffer, { serialNumber: { bytes: serial } }: Certificate): Statement['revoked'] {
  if (!entries.includes(serial)) return undefined;
  for (const bytes of membersOf(entries)) {
    if (!bytes.includes(serial)) continue;
    const entry = Asn1.parse(bytes);
    if (!entry.at(0).bytes.equals(serial)) continue;
    const extensions = extensionsOf(entry.children[2]);
    const reason = extensionIn(extensions, OF_ENTRY.reason)?.number ?? 0;
    if (reason !== REMOVE_FROM_CRL) return { since: earliestOf(entry.at(1).date, entry.children[2]), reason };
  }
  return undefined;
}

/** The revocation date, or the entry's invalidityDate if the key was compromised earlier. */
export function earliestOf(revoked: Date, extensions: Asn1 | undefined): Date {
  const invalid = extensionIn(extensionsOf(extensions), OF_ENTRY.invalidityDate)?.date;
  return invalid && invalid < revoked ? invalid : revoked;
}

function covers(scope: Asn1, certificate: Certificate): boolean {
  const excludes = [SCOPE.onlyAttributes, certificate.x509.ca ? SCOPE.onlyUsers : SCOPE.onlyAuthorities];
  if (excludes.some((tag) => scope.find(tag)?.number)) return false;
  if (!scope.find(context(0))) return true;
  const own = pointsOf(certificate).flat();
  return namesOfPoint(scope).some((name) => own.some(({ bytes }) => bytes.equals(name.bytes)));
}

function namesOfPoint(point: Asn1): Asn1[] {
  return point.find(context(0))?.at(0).children ?? [];
}

function pointsOf(certificate: Certificate): Asn1[][] {
  return certificate.extension(EXTENSION.distributionPoints)?.children.map(namesOfPoint) ?? [];
}

export function crlAddresses(certificate: Certificate): string[] {
  return pointsOf(certificate)
    .flat()
    .flatMap((name) => (name.tag === GENERAL_NAME.uri ? name.content.toString('latin1') : []));
}
