import { attempt } from '../../base/attempt.js';
import { fatal } from '../../base/messages.js';
import { X509Certificate } from '../../platform/pki.js';
import { Asn1, context } from './der.js';
import { pemBlocks } from './pem.js';

export const EXTENSION = {
  keyIdentifier: '2.5.29.14',
  keyUsage: '2.5.29.15',
  subjectAltName: '2.5.29.17',
  basicConstraints: '2.5.29.19',
  nameConstraints: '2.5.29.30',
  distributionPoints: '2.5.29.31',
  policies: '2.5.29.32',
  policyMappings: '2.5.29.33',
  policyConstraints: '2.5.29.36',
  extendedKeyUsage: '2.5.29.37',
  inhibitAnyPolicy: '2.5.29.54',
  authorityAccess: '1.3.6.1.5.5.7.1.1',
  ocspNoCheck: '1.3.6.1.5.5.7.48.1.5',
} as const;

/** The bits of keyUsage. `signing` is digitalSignature or nonRepudiation. */
const USAGE = { signing: 0xc0, certificates: 0x04, crls: 0x02 } as const;

export type Extensions = ReadonlyMap<string, { critical: boolean; value: Buffer }>;

export const NAME = { common: '2.5.4.3', organization: '2.5.4.10', email: '1.2.840.113549.1.9.1' } as const;

/** The fields of an X.509 certificate. They can be read even where its key's algorithm is unknown. */
export class Certificate {
  readonly bytes: Buffer;
  readonly serialNumber: Asn1;
  readonly isVersion1: boolean;
  readonly signatureAlgorithm: Asn1;
  readonly publicKeyInfo: Asn1;
  readonly issuer: Asn1;
  readonly subject: Asn1;
  readonly notBefore: Date;
  readonly notAfter: Date;
  readonly extensions: Extensions;
  /** The holder as people know them: the common name, then any e-mail address. */
  readonly name: string;
  readonly issuerName: string;
  #x509: X509Certificate | undefined;

  constructor(bytes: Uint8Array) {
    const whole = Asn1.parse(bytes);
    const body = whole.at(0);
    const first = body.at(0).tag === context(0) ? 1 : 0;
    this.bytes = whole.bytes;
    this.serialNumber = body.at(first);
    this.isVersion1 = first === 0;
    this.signatureAlgorithm = body.at(first + 1);
    this.issuer = body.at(first + 2);
    this.notBefore = body.at(first + 3, 0).date;
    this.notAfter = body.at(first + 3, 1).date;
    this.subject = body.at(first + 4);
    this.publicKeyInfo = body.at(first + 5);
    this.extensions = extensionsOf(body.find(context(3))?.at(0));
    const email = partsOf(this.subject).get(NAME.email) ?? this.extension(EXTENSION.subjectAltName)?.find(0x81);
    const address = email instanceof Asn1 ? email.content.toString('latin1') : email;
    this.name = [...new Set([shortName(this.subject), address])].filter(Boolean).join(', ') || '(no name)';
    this.issuerName = shortName(this.issuer);
  }

  get x509(): X509Certificate {
    this.#x509 ??= new X509Certificate(this.bytes);
    return this.#x509;
  }

  extension(id: string): Asn1 | undefined {
    return extensionIn(this.extensions, id);
  }

  /** True if its keyUsage includes this, or if it has no keyUsage. */
  allows(usage: keyof typeof USAGE): boolean {
    return ((this.extension(EXTENSION.keyUsage)?.content[1] ?? 0xff) & USAGE[usage]) !== 0;
  }

  get maySign(): boolean {
    return this.allows('signing');
  }

  /** Its extendedKeyUsage, if it states one. */
  get purposes(): string[] | undefined {
    return this.extension(EXTENSION.extendedKeyUsage)?.children.map(({ oid }) => oid);
  }

  /** True of a root, and of the link between an authority's old key and its new one. */
  get isSelfIssued(): boolean {
    return sameName(this.subject, this.issuer);
  }

  equals(other: Certificate): boolean {
    return this.bytes.equals(other.bytes);
  }

  isIssuedBy(issuer: Certificate): boolean {
    return attempt(() => sameName(this.issuer, issuer.subject) && this.x509.verify(issuer.x509.publicKey)) ?? false;
  }

  /** Why it is not valid at that time, such as "expired on 2020-01-31"; undefined when it is valid. */
  validityFaultAt(time: Date): string | undefined {
    if (time > this.notAfter) return `expired on ${day(this.notAfter)}`;
    return time < this.notBefore ? `is not valid before ${day(this.notBefore)}` : undefined;
  }
}

export const day = (date: Date): string => date.toISOString().slice(0, 10);

export function extensionsOf(list: Asn1 | undefined): Extensions {
  return new Map(
    list?.children.map((extension) => {
      const critical = extension.children.length > 2 && extension.at(1).number !== 0;
      return [extension.at(0).oid, { critical, value: extension.at(-1).content }];
    }),
  );
}

export function extensionIn(extensions: Extensions, id: string): Asn1 | undefined {
  const value = extensions.get(id)?.value;
  return value && Asn1.parse(value);
}

export function unknownCritical(extensions: Extensions, known: readonly string[]): string | undefined {
  return [...extensions].find(([id, { critical }]) => critical && !known.includes(id))?.[0];
}

/** The components of a distinguished name, normalised so that case, spacing and string type make no difference. */
export function levelsOf(name: Asn1): string[] {
  const spell = (part: Asn1) => [part.at(0).oid, part.at(1).text.trim().replace(/\s+/g, ' ').toLowerCase()];
  return name.children.map((level) => JSON.stringify(level.children.map(spell).sort()));
}

export function sameName(one: Asn1, other: Asn1): boolean {
  return one.bytes.equals(other.bytes) || levelsOf(one).join() === levelsOf(other).join();
}

function partsOf(name: Asn1): Map<string, string> {
  return new Map(name.children.flatMap((set) => set.children.map((part) => [part.at(0).oid, part.at(1).text])));
}

function shortName(name: Asn1): string {
  const parts = partsOf(name);
  return parts.get(NAME.common) ?? parts.get(NAME.organization) ?? [...parts.values()].join(', ');
}

/** Every certificate in a PEM file, or the one in a DER file. */
export function readCertificates(file: Uint8Array, name: string): Certificate[] {
  const blocks = pemBlocks(file, /^(TRUSTED |X509 )?CERTIFICATE$/);
  try {
    if (blocks.length === 0) return [new Certificate(file)];
    return blocks.map(({ bytes }) => new Certificate(bytes));
  } catch {
    throw fatal('bad-certificate', `${name} is not a certificate in PEM or DER, or it is damaged`);
  }
}
