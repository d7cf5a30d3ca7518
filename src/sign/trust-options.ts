import { fatal } from '../base/messages.js';
import type { Host } from '../platform/host.js';
import type { FetchOptions, VerifyContext } from './cms/index.js';
import { bytesOf, type FileInput, loadAnchors } from './keys.js';

export interface TrustOptions extends FetchOptions {
  /** Certificates to trust, and with them those that they issue: PEM or DER files, as paths or bytes. */
  trust?: readonly FileInput[];
  /** CRLs and OCSP responses: PEM or DER files, as paths or bytes. */
  revocation?: readonly FileInput[];
  /** Fetches CRLs and OCSP responses, for the chains that lead to `trust`. */
  revocationOnline?: boolean;
}

export function checksRevocation({ revocation = [], revocationOnline = false }: TrustOptions): boolean {
  return revocation.length > 0 || revocationOnline;
}

/** Reads the files that the options name. */
export async function loadTrust(options: TrustOptions, host: Host, now: Date): Promise<VerifyContext> {
  const { trust = [], revocation: files = [] } = options;
  const anchors = await loadAnchors(trust, host);
  if (files.length === 0) return { anchors, now };
  const { joinRevocation, readRevocation } = await import('./cms/index.js');
  const read = (file: FileInput) =>
    readRevocation(bytesOf(file, host), typeof file === 'string' ? file : 'the revocation data');
  return { anchors, now, revocation: joinRevocation(...files.map(read)) };
}

/**
 * Runs `check` with the options' trusted certificates and revocation data, fetched if allowed. It may run more than
 * once.
 */
export async function verifyWith<Result>(
  options: TrustOptions,
  host: Host,
  now: Date,
  check: (against: VerifyContext) => Result | Promise<Result>,
): Promise<Result> {
  if (checksRevocation(options) && !options.trust?.length) {
    throw fatal('bad-option', 'revocation can be checked only together with trusted certificates', {
      hint: 'add --trust',
    });
  }
  const { fetcherFor, withFetchedRevocation } = await import('./cms/index.js');
  const fetcher = options.revocationOnline ? fetcherFor(options) : undefined;
  return withFetchedRevocation(await loadTrust(options, host, now), fetcher, check);
}
