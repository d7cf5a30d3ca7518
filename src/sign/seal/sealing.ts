import { oncePer } from '../../base/memoize.js';
import { fatal } from '../../base/messages.js';
import { type Host, nodeHost } from '../../platform/host.js';
import { Certificate, checkKeyDates, type SigningKey, signDetached } from '../cms/index.js';
import { LONGEST_TOKEN, type Stamper, stamperFor, type TimeStampOptions } from '../time-stamp.js';
import { loadTrust, type TrustOptions } from '../trust-options.js';
import { ValidationCollector } from './collector.js';
import { fillSignature } from './fill-signature.js';
import { archive } from './long-term.js';
import { joinData } from './security-store.js';

export interface SealOptions extends TimeStampOptions {
  /** Seals the PDF with this key, from `loadKey`: as PAdES B-B, or with `timestampUrl` as B-T. */
  seal?: SigningKey;
  /** Makes the seal B-LTA: it gets its chains, their revocation data and a document time stamp. Needs `timestampUrl`. */
  longTerm?: boolean;
}

export interface Sealer {
  /** How many bytes the PDF must reserve for the signature. */
  readonly room: number;
  seal(pdf: Buffer): Promise<Buffer>;
}

type Options = SealOptions & TrustOptions & { readonly host?: Host; readonly sharedFetching?: object };

export function sealerFor(key: SigningKey, options: Options, now: Date): Sealer {
  checkKeyDates(key, now);
  if (certificatesOf(key)[0]?.x509.publicKey.asymmetricKeyType === 'ed25519') {
    throw fatal('bad-key', 'a seal needs an RSA or ECDSA key, since PDF readers cannot be relied on to check Ed25519');
  }
  const timeStamp = stamperFor(options, key);
  if (options.longTerm && !timeStamp) throw fatal('bad-option', 'a long-term seal needs a time stamp authority');
  // Besides the chain, CMS holds the signature and names the issuer twice; the signer's certificate bounds all three.
  const chain = key.certificates.reduce((sum, { length }) => sum + length, 0);
  const room = chain + 3 * (key.certificates[0]?.length ?? 0) + 512 + (timeStamp ? LONGEST_TOKEN : 0);
  const seal = async (pdf: Buffer, stamp = timeStamp) =>
    (await fillSignature(pdf, (content) => signDetached(content, key, { timeStamp: stamp }))).bytes;
  if (!options.longTerm || !timeStamp) return { room, seal: (pdf) => seal(pdf) };

  const batch = options.sharedFetching ?? {};
  return {
    room,
    async seal(pdf) {
      const collector = await collectorOf(batch, key, options);
      // The signer's validation data is collected first, so that a revoked key signs nothing.
      const data = [await collector.forSigner(certificatesOf(key))];
      const stampAndCollect: Stamper = async (signature) => {
        const token = await timeStamp(signature);
        data.push(await collector.forChain(collector.chainOfStamp(token)));
        return token;
      };
      const sealed = await seal(pdf, stampAndCollect);
      return (await archive(sealed, joinData(...data), timeStamp, collector)).bytes;
    },
  };
}

const certificatesOf = oncePer((key: SigningKey) => key.certificates.map((bytes) => new Certificate(bytes)));

const collectorOf = oncePer(async (_batch: object, key: SigningKey, options: Options) => {
  const given = await loadTrust(options, options.host ?? nodeHost, new Date());
  // A time stamp's token often lacks its root, which may be the signer's too.
  return new ValidationCollector({
    ...given,
    certificates: certificatesOf(key),
    fetching: options,
    acceptsOwnRoots: true,
  });
});
