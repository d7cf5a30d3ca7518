import { type Certificate, EXTENSION, levelsOf, NAME } from './certificates.js';
import { Asn1, context, encode } from './der.js';

/** The tags of GeneralName. */
export const GENERAL_NAME = { other: 0xa0, email: 0x81, host: 0x82, directory: 0xa4, uri: 0x86, ip: 0x87 } as const;
const INTERNATIONAL_EMAIL = '1.3.6.1.5.5.7.8.9';

/**
 * Checks name constraints (RFC 5280, 4.2.1.10) for a chain from the signer to its trust anchor, the anchor's included.
 */
export function faultOfNames(chain: readonly Certificate[]): string | undefined {
  for (const [height, authority] of chain.entries()) {
    const constraints = authority.extension(EXTENSION.nameConstraints);
    if (!constraints) continue;
    const [permitted = [], excluded = []] = [0, 1].map((field) => constraints.find(context(field))?.children);
    for (const [index, certificate] of chain.slice(0, height).entries()) {
      if (index > 0 && certificate.isSelfIssued) continue;
      for (const name of namesOf(certificate, index === 0)) {
        const against = (subtrees: Asn1[]) =>
          subtrees
            .filter((subtree) => kindOf(subtree.at(0)) === kindOf(name))
            // A subtree with a minimum or a maximum has no agreed meaning.
            .map((subtree) => (subtree.children.length > 1 ? undefined : isWithin(name, subtree.at(0))));
        const [allowed, barred] = [against(permitted), against(excluded)];
        if ([...allowed, ...barred].includes(undefined)) {
          return `${authority.name} has a name constraint that formpress cannot check for ${certificate.name}`;
        }
        if (barred.includes(true) || (allowed.length > 0 && !allowed.includes(true))) {
          return `the certificate of ${certificate.name} has a name that ${authority.name} may not certify`;
        }
      }
    }
  }
  return undefined;
}

function kindOf(name: Asn1): number | string {
  if (name.tag !== GENERAL_NAME.other) return name.tag;
  return name.at(0).oid === INTERNATIONAL_EMAIL ? GENERAL_NAME.email : name.at(0).oid;
}

function namesOf(certificate: Certificate, isSigner: boolean): Asn1[] {
  const { subject } = certificate;
  const names = certificate.extension(EXTENSION.subjectAltName)?.children ?? [];
  const add = (tag: number, content: Uint8Array) => names.push(Asn1.parse(encode(tag, content)));
  const namesHost = names.some(({ tag }) => tag === GENERAL_NAME.host);
  if (subject.children.length > 0) add(GENERAL_NAME.directory, subject.bytes);
  for (const part of subject.children.flatMap((level) => level.children)) {
    const [type, { text }] = [part.at(0).oid, part.at(1)];
    if (type === NAME.email) add(GENERAL_NAME.email, Buffer.from(text));
    // The common name is what a reader is shown, so one that looks like a host is held to the rules for hosts.
    if (type === NAME.common && isSigner && !namesHost && /^[\w-]+(\.[\w-]+)+$/.test(text)) {
      add(GENERAL_NAME.host, Buffer.from(text));
    }
  }
  return names;
}

/** Whether the name lies in the subtree `base`. Undefined when that cannot be decided. */
function isWithin(name: Asn1, base: Asn1): boolean | undefined {
  if (name.tag === GENERAL_NAME.directory) {
    const levels = levelsOf(name.at(0));
    return levelsOf(base.at(0)).every((level, index) => level === levels[index]);
  }
  if (name.tag === GENERAL_NAME.ip) {
    const [address, range] = [name.content, base.content];
    const agrees = (byte: number, at: number) => (byte ^ range.readUInt8(at)) & range.readUInt8(address.length + at);
    return range.length === 2 * address.length && address.every((byte, at) => agrees(byte, at) === 0);
  }
  if (name.tag === GENERAL_NAME.other) return undefined;
  const [text, limit] = [name.content.toString('latin1'), base.content.toString('latin1')];
  const domain = limit.toLowerCase();
  const isAt = (host: string) => (domain.startsWith('.') ? host.endsWith(domain) : host === domain);
  switch (name.tag) {
    case GENERAL_NAME.host:
      return domain === '' || isAt(text.toLowerCase()) || text.toLowerCase().endsWith(`.${domain}`);
    case GENERAL_NAME.uri:
      return URL.canParse(text) && new URL(text).hostname ? isAt(new URL(text).hostname.toLowerCase()) : undefined;
    case GENERAL_NAME.email: {
      const at = text.lastIndexOf('@');
      if (at < 0) return undefined;
      const host = text.slice(at + 1).toLowerCase();
      if (!limit.includes('@')) return isAt(host);
      return domain.endsWith(`@${host}`) && ['', text.slice(0, at)].includes(limit.slice(0, -host.length - 1));
    }
    default:
      return undefined;
  }
}
