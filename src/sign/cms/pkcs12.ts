import { createPrivateKey, type KeyObject } from '../../platform/pki.js';
import { OID } from './algorithms.js';
import { Certificate } from './certificates.js';
import { Asn1, TAG } from './der.js';
import {
  decrypt,
  decryptKey,
  macMatches,
  type Password,
  passwordVariants,
  UnsupportedAlgorithm,
} from './password-encryption.js';

const BAG = {
  key: '1.2.840.113549.1.12.10.1.1',
  shroudedKey: '1.2.840.113549.1.12.10.1.2',
  certificate: '1.2.840.113549.1.12.10.1.3',
  nested: '1.2.840.113549.1.12.10.1.6',
} as const;

const FRIENDLY_NAME = '1.2.840.113549.1.9.20';

export interface KeyFileContents {
  /** `label` is the name that a key store shows. */
  keys: { privateKey: KeyObject; label?: string | undefined }[];
  certificates: Certificate[];
}

/** Undefined for a wrong password. */
export function readPkcs12(file: Uint8Array, given: string): KeyFileContents | undefined {
  const pfx = Asn1.parse(file);
  if (pfx.at(0).tag !== TAG.integer || pfx.at(1, 0).oid !== OID.data) throw new Error('no PFX');
  const safes = pfx.at(1, 1, 0).content;
  const macData = pfx.children[2];
  for (const password of passwordVariants(given)) {
    if (macData && !macMatches(macData, safes, password)) continue;
    try {
      const contents: KeyFileContents = { keys: [], certificates: [] };
      for (const safe of Asn1.parse(safes).children) collect(bagsOf(safe, password), password, contents);
      return contents;
    } catch (error) {
      // Without a MAC, a failure to decrypt is the only sign of a wrong password.
      if (macData || error instanceof UnsupportedAlgorithm) throw error;
    }
  }
  return undefined;
}

function bagsOf(safe: Asn1, password: Password): Asn1 {
  const type = safe.at(0).oid;
  if (type === OID.data) return Asn1.parse(safe.at(1, 0).content);
  if (type !== OID.encryptedData) throw new UnsupportedAlgorithm(type);
  const encrypted = safe.at(1, 0, 1);
  return Asn1.parse(decrypt(encrypted.at(1), encrypted.at(2).content, password));
}

function collect(bags: Asn1, password: Password, contents: KeyFileContents): void {
  for (const bag of bags.children) {
    const [type, value] = [bag.at(0).oid, bag.at(1, 0)];
    const label = bag.children[2]?.children.find((each) => each.at(0).oid === FRIENDLY_NAME)?.at(1, 0).text;
    const addKey = (privateKey: KeyObject) => contents.keys.push({ privateKey, label });
    if (type === BAG.key) addKey(createPrivateKey({ key: value.bytes, format: 'der', type: 'pkcs8' }));
    else if (type === BAG.shroudedKey) addKey(decryptKey(value, password));
    else if (type === BAG.certificate) contents.certificates.push(new Certificate(value.at(1, 0).content));
    else if (type === BAG.nested) collect(value, password, contents);
  }
}
