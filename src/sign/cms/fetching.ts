import { attempt } from '../../base/attempt.js';
import { oncePer } from '../../base/memoize.js';
import { fatal } from '../../base/messages.js';
import { type Downloader, downloadingOnce, downloadingThrough } from '../../platform/pki.js';
import type { Certificate } from './certificates.js';
import { crlAddresses, readCrl } from './crl.js';
import { OcspStatusError, ocspAddresses, ocspRequest, readOcsp, revocableResponder } from './ocsp.js';
import { checkLink, joinRevocation, type RevocationData } from './revocation.js';
import type { VerifyContext } from './trust.js';

const DEFAULT_TIMEOUT = 15;
const MOST_ADDRESSES = 3;
const KINDS = {
  ocsps: { name: 'OCSP response', longest: 256 * 1024, read: readOcsp, addressesOf: ocspAddresses },
  crls: { name: 'CRL', longest: 32 * 1024 * 1024, read: readCrl, addressesOf: crlAddresses },
} as const;
type Kind = keyof typeof KINDS;

/** Fetches revocation data from the addresses in certificates. It caches every answer, failures included. */
export class RevocationFetcher {
  readonly #seconds: number;
  readonly #download: Downloader;

  constructor(seconds = DEFAULT_TIMEOUT, through?: Downloader) {
    this.#download = downloadingOnce(through);
    this.#seconds = seconds;
  }

  /**
   * For each certificate below the last: by OCSP, with the responder's CRL where it needs one, or else as a CRL. Whoever
   * made a certificate chose its addresses, so the chain must be the user's own or lead to an anchor. It gives only data
   * that settles a certificate's status, good or revoked, and a line in `failures` for each other certificate.
   */
  async fetchFor(chain: readonly Certificate[], now: Date): Promise<RevocationData> {
    const links = chain.slice(0, -1).map((_, height) => this.#fetchForFirst(chain.slice(height), now));
    return joinRevocation(...(await Promise.all(links)));
  }

  async #fetchForFirst(
    chain: readonly Certificate[],
    now: Date,
    kinds: readonly Kind[] = ['ocsps', 'crls'],
  ): Promise<RevocationData | undefined> {
    const [certificate, issuer] = chain;
    if (!certificate || !issuer) return undefined;
    const faults: string[] = [];
    for (const kind of kinds) {
      for (const url of webAddresses(attempt(() => KINDS[kind].addressesOf(certificate)) ?? [])) {
        try {
          const bytes = await this.#ask(url, kind, kind === 'ocsps' ? ocspRequest(certificate, issuer) : undefined);
          const revocation =
            kind === 'ocsps'
              ? await this.#withResponder(bytes, chain.slice(1), now, faults)
              : { crls: [bytes], ocsps: [] };
          const { status, reason } = checkLink(chain, { now, revocation });
          if (status !== 'unchecked') return revocation;
          faults.push(reason);
        } catch (error) {
          faults.push(`no ${KINDS[kind].name} for ${certificate.name} from ${url.origin}: ${(error as Error).message}`);
        }
      }
    }
    const failure = faults.join('; ') || `the certificate of ${certificate.name} names no address for revocation data`;
    return { crls: [], ocsps: [], failures: { [certificate.x509.fingerprint256]: failure } };
  }

  /** A response, with the CRL that covers its responder. That of a revoked responder is left out, and `faults` says so. */
  async #withResponder(
    response: Buffer,
    above: readonly Certificate[],
    now: Date,
    faults: string[],
  ): Promise<RevocationData> {
    const responder = above[0] && revocableResponder(response, above[0]);
    if (!responder) return { crls: [], ocsps: [response] };
    const chain = [responder, ...above];
    const revocation = await this.#fetchForFirst(chain, now, ['crls']);
    const { status, reason } = checkLink(chain, { now, revocation });
    if (status === 'revoked') faults.push(`the OCSP responder cannot be believed: ${reason}`);
    return { crls: revocation?.crls ?? [], ocsps: status === 'revoked' ? [] : [response] };
  }

  async #ask(url: URL, kind: Kind, body: Buffer | undefined): Promise<Buffer> {
    const { name, longest, read } = KINDS[kind];
    const contentType = body && 'application/ocsp-request';
    const bytes = await this.#download(url, { seconds: this.#seconds, longest, body, contentType });
    try {
      read(bytes);
      return bytes;
    } catch (error) {
      throw error instanceof OcspStatusError ? error : new Error(`its answer is no ${name}`);
    }
  }
}

export interface FetchOptions {
  /** How many seconds to wait for each CRL or OCSP response; 15 by default. */
  revocationTimeout?: number;
}

/** What a batch adds to the options of its records, so that they share all that is fetched. */
export interface SharedFetching {
  readonly sharedFetching?: { readonly relay?: string };
}

const sharedFetcher = oncePer(
  ({ relay }: { relay?: string }, seconds?: number) =>
    new RevocationFetcher(seconds, relay === undefined ? undefined : downloadingThrough(relay)),
);

export function fetcherFor({
  revocationTimeout: seconds,
  sharedFetching,
}: FetchOptions & SharedFetching): RevocationFetcher {
  if (seconds !== undefined && !(seconds > 0 && seconds <= 3600)) {
    throw fatal('bad-option', 'revocationTimeout must be a number of seconds, up to 3600');
  }
  return sharedFetching ? sharedFetcher(sharedFetching, seconds) : new RevocationFetcher(seconds);
}

function webAddresses(all: readonly string[]): URL[] {
  const addresses = all.filter((address) => /^https?:\/\//i.test(address) && URL.canParse(address));
  return addresses.slice(0, MOST_ADDRESSES).map((address) => new URL(address));
}

/**
 * Runs an offline check twice: once to find the chains that lead to a trust anchor, and again with the revocation
 * data fetched for them. Without a fetcher it just runs the check.
 */
export async function withFetchedRevocation<Result>(
  against: VerifyContext,
  fetcher: RevocationFetcher | undefined,
  check: (against: VerifyContext) => Result | Promise<Result>,
): Promise<Result> {
  if (!fetcher) return check(against);
  let { revocation } = against;
  const seen = new Set<string>();
  for (;;) {
    const chains: (readonly Certificate[])[] = [];
    const onChain = (chain: readonly Certificate[]) => {
      const key = chain.map(({ x509 }) => x509.fingerprint256).join();
      if (!seen.has(key)) chains.push(chain);
      seen.add(key);
    };
    const result = await check({ ...against, revocation, onChain });
    if (chains.length === 0) return result;
    revocation = joinRevocation(
      revocation,
      ...(await Promise.all(chains.map((chain) => fetcher.fetchFor(chain, against.now)))),
    );
  }
}
