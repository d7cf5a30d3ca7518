import { type Certificate, EXTENSION, unknownCritical } from './certificates.js';
import { TAG } from './der.js';
import { faultOfNames } from './name-constraints.js';
import { faultOfPolicies } from './policies.js';
import { faultOfPurpose, faultOfSigner, type Purpose } from './purposes.js';
import { checkRevocation, type Revocation, type RevocationContext } from './revocation.js';
import { type Weakness, weaknessOfAlgorithm, weaknessOfKey } from './strength.js';

export interface VerifyContext extends RevocationContext {
  readonly anchors: readonly Certificate[];
  /** What the signer's certificate must be meant for; signing by default. */
  readonly purpose?: Purpose;
  /** Called with each valid chain that leads to a trust anchor. */
  readonly onChain?: (chain: readonly Certificate[]) => void;
}

export interface Trust {
  readonly trusted: boolean;
  readonly trustReason: string;
  /** What makes it weak: SHA-1, MD5 or a short key, anywhere in the chain. */
  readonly weak?: string;
  /** From the signer to the anchor, where such a chain is sound apart from revocation. */
  readonly chain?: readonly Certificate[];
  /** Present whenever `chain` is. */
  readonly revocation?: Revocation;
}

type Chain = readonly Certificate[];

/** Bounds the search among certificates that all claim to issue one another. */
const MOST_STEPS = 200;

/**
 * Looks for a chain from the signer to an anchor, through the certificates that came with the signature, and judges it
 * as of `stampedAt` or else `now`. The signer's own dates belong to the signature's status.
 */
export function checkTrust(signer: Certificate, others: readonly Certificate[], against: VerifyContext): Trust {
  const { anchors, certificates = [] } = against;
  const { anchored, longest } = findChains(signer, [...anchors, ...others, ...certificates], anchors);
  const all = anchored.map((chain) => judgeChain(chain, against));
  // Trusting a certificate directly does not help when a trusted authority above it has revoked it.
  const isOverruled = (short: Chain) =>
    all.some(
      ({ chain = [], revocation }) =>
        revocation?.status === 'revoked' &&
        chain.length > short.length &&
        short.every((each, height) => each === chain[height]),
    );
  const judged = all.filter(({ chain }) => !chain || !isOverruled(chain));
  // A chain that is known to be revoked takes precedence over one whose status is unknown.
  const rank = ({ trusted, revocation, weak }: Trust) =>
    (revocation ? { good: 6, revoked: 4, unchecked: 2 }[revocation.status] : 0) + (trusted && !weak ? 1 : 0);
  const trustReason =
    anchors.length > 0 ? 'no chain leads to a trusted certificate' : 'no trusted certificates were given';
  return (
    judged.sort((a, b) => rank(b) - rank(a))[0] ?? { trusted: false, trustReason, weak: weakestOf(longest)?.words }
  );
}

function findChains(signer: Certificate, candidates: Chain, anchors: Chain): { anchored: Chain[]; longest: Chain } {
  const issuers = [...new Map(candidates.map((each) => [each.bytes.toString('latin1'), each])).values()];
  const anchored: Chain[] = [];
  const chains: Chain[] = [[signer]];
  for (const chain of chains) {
    const last = chain.at(-1) ?? signer;
    if (anchors.some((anchor) => anchor.equals(last))) anchored.push(chain);
    for (const issuer of issuers) {
      if (chains.length > MOST_STEPS || chain.some((each) => each.equals(issuer))) continue;
      if (last.isIssuedBy(issuer)) chains.push([...chain, issuer]);
    }
  }
  return { anchored, longest: chains.at(-1) ?? [] };
}

function judgeChain(chain: Chain, against: VerifyContext): Trust {
  const weakest = weakestOf(chain);
  const weak = weakest?.words;
  const fault = weakest?.isBroken ? `${weak} can be forged` : faultOfChain(chain, against);
  if (fault) return { trusted: false, trustReason: fault, weak };
  against.onChain?.(chain);
  const revocation = checkRevocation(chain, against);
  const found = { weak, chain, revocation };
  if (revocation.status === 'revoked') return { ...found, trusted: false, trustReason: revocation.reason };
  const trustReason = chain.length === 1 ? 'its certificate is trusted' : `issued under ${chain.at(-1)?.name}`;
  return { ...found, trusted: true, trustReason };
}

function weakestOf(chain: Chain): Weakness | undefined {
  const found = chain.flatMap((certificate, height) => {
    // A root's self-signature proves nothing, so its strength does not matter.
    const isRoot = height > 0 && height === chain.length - 1;
    const weaknesses = [
      weaknessOfKey(certificate),
      isRoot ? undefined : weaknessOfAlgorithm(certificate.signatureAlgorithm),
    ];
    return weaknesses.flatMap((each) =>
      each ? { ...each, words: `${each.words} in the certificate of ${certificate.name}` } : [],
    );
  });
  return found.find(({ isBroken }) => isBroken) ?? found[0];
}

function faultOfChain(chain: Chain, { purpose = 'signing', stampedAt, now }: VerifyContext): string | undefined {
  try {
    for (const [height, certificate] of chain.entries()) {
      const unknown = unknownCritical(certificate.extensions, Object.values(EXTENSION));
      if (unknown) return `the certificate of ${certificate.name} has the unknown critical extension ${unknown}`;
      const fault =
        height === 0
          ? faultOfSigner(certificate, purpose)
          : (faultOfAuthority(certificate, chain, stampedAt ?? now) ?? faultOfPurpose(certificate, purpose));
      if (fault) return fault;
    }
    return faultOfNames(chain) ?? faultOfPolicies(chain);
  } catch {
    return 'a certificate of the chain has a damaged extension';
  }
}

function faultOfAuthority(authority: Certificate, chain: Chain, time: Date): string | undefined {
  const { name, extensions } = authority;
  // Old roots have no basicConstraints: they are of version 1, or say what they are by their key usage.
  const isOldRoot =
    authority === chain.at(-1) &&
    !extensions.has(EXTENSION.basicConstraints) &&
    (authority.isVersion1 ? authority.isSelfIssued : extensions.has(EXTENSION.keyUsage));
  if (!(authority.x509.ca || isOldRoot) || !authority.allows('certificates'))
    return `${name} is no certificate authority`;
  const longest = authority.extension(EXTENSION.basicConstraints)?.find(TAG.integer)?.number ?? Infinity;
  const below = chain.slice(1, chain.indexOf(authority)).filter(({ isSelfIssued }) => !isSelfIssued);
  if (below.length > longest) return `the chain is longer than ${name} allows`;
  const lapse = authority.validityFaultAt(time);
  return lapse && `the certificate of ${name} ${lapse}`;
}
