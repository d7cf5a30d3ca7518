import { fatal } from '../../base/messages.js';
import {
  type Certificate,
  checkLink,
  checkTrust,
  type FetchOptions,
  fetcherFor,
  joinRevocation,
  type Purpose,
  type RevocationData,
  readSignedData,
  type VerifyContext,
} from '../cms/index.js';
import { joinData, type ValidationData } from './security-store.js';

type Chain = readonly Certificate[];

export interface CollectorOptions extends Pick<VerifyContext, 'anchors' | 'revocation' | 'certificates'> {
  readonly fetching: FetchOptions;
  /**
   * Whether a chain may end in a root that it supplies itself. True for the user's own key and chosen time stamp
   * authority.
   */
  readonly acceptsOwnRoots: boolean;
}

/** What is known of a signature that already has a time stamp. */
export interface StampedSignature {
  readonly stampedAt: Date;
  readonly stored: RevocationData;
}

/**
 * Collects the certificates and revocation data that validate a chain. It fetches only what is missing or out of date.
 */
export class ValidationCollector {
  #known: RevocationData;
  /** The certificates for which data has been fetched, by their fingerprints. */
  readonly #fetched = new Set<string | undefined>();
  #queue: Promise<unknown> = Promise.resolve();

  constructor(readonly options: CollectorOptions) {
    this.#known = joinRevocation(options.revocation);
  }

  /** The validation data for a signing key, whose own certificate comes first. */
  forSigner(certificates: Chain): Promise<ValidationData> {
    return this.forChain(this.#chainOf(certificates[0], certificates, 'signing'));
  }

  chainOfStamp(token: Uint8Array): Chain {
    const { signer, certificates } = readSignedData(token);
    return this.#chainOf(signer, certificates, 'timeStamping');
  }

  /**
   * Throws unless each certificate below the last is proved not to be revoked, or has expired so that no data exists.
   */
  forChain(chain: Chain, stamped?: StampedSignature): Promise<ValidationData> {
    // Calls are queued, so that concurrent seals fetch the same data only once.
    const gathered = this.#queue.then(async () => {
      const all: Partial<ValidationData>[] = [{ certificates: chain.map(({ bytes }) => bytes) }];
      for (let height = 0; height < chain.length - 1; height++)
        all.push(await this.#forFirst(chain.slice(height), stamped));
      return joinData(...all);
    });
    this.#queue = gathered.catch(() => {});
    return gathered;
  }

  async #forFirst(chain: Chain, stamped: StampedSignature | undefined): Promise<RevocationData> {
    const now = new Date();
    const judge = (revocation: RevocationData) => checkLink(chain, { now, stampedAt: stamped?.stampedAt, revocation });
    const usefulKnownData = () => {
      const givesStatus = (piece: Partial<RevocationData>) =>
        judge({ crls: [], ocsps: [], ...piece }).status !== 'unchecked';
      const { crls, ocsps } = this.#known;
      const alone = crls.filter((crl) => givesStatus({ crls: [crl] }));
      const rest = crls.filter((crl) => !alone.includes(crl));
      const responses = ocsps.map((ocsp) => {
        if (givesStatus({ ocsps: [ocsp] })) return { crls: [], ocsps: [ocsp] };
        // A response may count only together with the CRL that covers its responder.
        const ofResponder = rest.find((crl) => givesStatus({ crls: [crl], ocsps: [ocsp] }));
        return ofResponder && { crls: [ofResponder], ocsps: [ocsp] };
      });
      return joinRevocation({ crls: alone, ocsps: [] }, ...responses);
    };
    let found: RevocationData = usefulKnownData();
    const hasExpired = stamped !== undefined && now > (chain[0]?.notAfter ?? now);
    if (found.crls.length + found.ocsps.length === 0 && !hasExpired) {
      const { fetching } = this.options;
      const fingerprint = chain[0]?.x509.fingerprint256;
      // A batch's shared fetcher would return its cached answer, which is now out of date.
      const options = this.#fetched.has(fingerprint) ? { revocationTimeout: fetching.revocationTimeout } : fetching;
      found = await fetcherFor(options).fetchFor(chain.slice(0, 2), now);
      if (found.crls.length + found.ocsps.length > 0) this.#fetched.add(fingerprint);
      this.#known = joinRevocation(this.#known, { ...found, failures: {} });
    }
    const { status, reason } = judge(joinRevocation(stamped?.stored, found));
    if (status === 'good' || (status === 'unchecked' && hasExpired)) return found;
    const hint =
      status === 'unchecked'
        ? 'try again later, or give a CRL or an OCSP response with --revocation and --trust'
        : undefined;
    throw fatal('long-term-failed', `no long-term seal can be made: ${reason}`, { hint });
  }

  #chainOf(own: Certificate | undefined, supplied: Chain, purpose: Purpose): Chain {
    if (!own) throw fatal('bad-key', 'the key has no certificate');
    const { anchors, acceptsOwnRoots, certificates = [] } = this.options;
    const known = [...supplied, ...certificates, ...anchors];
    const trustUnder = (anchors: Chain) => checkTrust(own, known, { anchors, purpose, now: new Date() });
    if (!acceptsOwnRoots) return chainIn(own, known, trustUnder(anchors));
    // The whole chain is embedded where it is known, since a verifier may trust only its root.
    const whole = trustUnder(known.filter((each) => each.isIssuedBy(each)));
    const authorities = anchors.filter((each) => !each.equals(own));
    return chainIn(own, known, whole.chain || authorities.length === 0 ? whole : trustUnder(authorities));
  }
}

function chainIn(own: Certificate, known: Chain, { chain, trustReason }: ReturnType<typeof checkTrust>): Chain {
  if (chain) return chain;
  const isIncomplete = /^no (chain|trusted)/.test(trustReason);
  const reason = isIncomplete ? `no chain leads from ${own.name} to a known root` : trustReason;
  throw fatal('long-term-failed', `no long-term seal can be made: ${reason}`, {
    hint: isIncomplete ? hintAtMissingIssuer(own, known) : undefined,
  });
}

/** Names the first certificate above `own` that is not known, or else the root that is not trusted. */
function hintAtMissingIssuer(own: Certificate, known: Chain): string {
  const chain = [own];
  for (const last of chain) {
    const issuer = known.find((each) => !chain.some((below) => below.equals(each)) && last.isIssuedBy(each));
    if (issuer) chain.push(issuer);
  }
  const top = chain.at(-1) ?? own;
  return `give the certificate of ${top.issuerName}${top.isIssuedBy(top) ? '' : ', and any above it,'} with --trust`;
}
