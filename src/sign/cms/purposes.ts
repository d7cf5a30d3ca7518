import { type Certificate, EXTENSION } from './certificates.js';

export type Purpose = 'signing' | 'timeStamping';

const ANY_PURPOSE = '2.5.29.37.0';
const PURPOSES: Record<Purpose, { words: string; ids: readonly string[] }> = {
  signing: {
    words: 'signing documents',
    // emailProtection, documentSigning (RFC 9336), and what Microsoft and Adobe have for documents.
    ids: ['1.3.6.1.5.5.7.3.4', '1.3.6.1.5.5.7.3.36', '1.3.6.1.4.1.311.10.3.12', '1.2.840.113583.1.1.5'],
  },
  timeStamping: { words: 'time stamps', ids: ['1.3.6.1.5.5.7.3.8'] },
};

/** An authority's extendedKeyUsage restricts all that it issues, so every certificate of a chain is checked. */
export function faultOfPurpose({ purposes, name }: Certificate, purpose: Purpose): string | undefined {
  const { words, ids } = PURPOSES[purpose];
  if (!purposes || purposes.some((id) => id === ANY_PURPOSE || ids.includes(id))) return undefined;
  return `the certificate of ${name} is not meant for ${words}`;
}

export function faultOfSigner(signer: Certificate, purpose: Purpose): string | undefined {
  if (!signer.maySign) return 'the certificate is not meant for signing';
  if (purpose === 'timeStamping') {
    // RFC 3161, 2.3.
    const isCritical = signer.extensions.get(EXTENSION.extendedKeyUsage)?.critical;
    if (!isCritical || signer.purposes?.join() !== PURPOSES.timeStamping.ids[0]) {
      return `the certificate of ${signer.name} does not have time stamps as its sole and critical purpose`;
    }
  }
  return faultOfPurpose(signer, purpose);
}
