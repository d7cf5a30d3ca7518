import type { LimitOptions } from '../base/limits.js';
import { fatal, type Message } from '../base/messages.js';
import type { OutputBytes } from '../options.js';
import { type Host, nodeHost } from '../platform/host.js';
import { bytesOfInput, type FormInput, nameOfInput } from '../read/index.js';
import {
  loadTrust,
  reportSeals,
  type SignatureResult,
  type TimeStampOptions,
  type TrustOptions,
} from '../sign/index.js';
import { call } from './call.js';
import type { AreListed } from './option-names.js';

export interface RenewOptions extends TimeStampOptions, Omit<TrustOptions, 'revocationOnline'>, LimitOptions {
  timestampUrl: string;
  /** Trusted certificates. They must cover the signers, and the old and the new time stamp authorities. */
  trust: NonNullable<TrustOptions['trust']>;
  host?: Host;
}
true satisfies AreListed<RenewOptions>;

export interface RenewResult {
  /** The PDF as it was, with the new data and the new time stamp after it. */
  bytes: OutputBytes;
  /** What `verify` says of it. The new time stamp is the last. */
  signatures: SignatureResult[];
  /** When the new time stamp's certificate, or one above it, expires. In ISO 8601. */
  renewBy: string;
  messages: Message[];
}

/** Adds fresh revocation data and a new document time stamp to a signed PDF. It writes nothing to disk. */
export function renew(input: FormInput, options: RenewOptions): Promise<RenewResult> {
  return call(options ?? {}, async (report) => {
    const { renewSeals, stamperFor } = await import('../sign/seal/index.js');
    const { isPdf } = await import('../read/pdf/index.js');
    const stamp = stamperFor(options ?? {});
    if (!stamp || !options.trust?.length) throw fatal('bad-option', 'renew needs the options timestampUrl and trust');
    const { host = nodeHost, trust } = options;
    const file = bytesOfInput(input, host);
    if (!isPdf(file)) throw fatal('cannot-renew', `${nameOfInput(input)} is not a PDF`);
    // Time stamp and revocation servers use the real time, so the host's clock is not used.
    const against = await loadTrust(options, host, new Date());
    const { bytes, seals, renewBy } = await renewSeals(file, against, { stamp, fetching: options }, report);
    const signatures = reportSeals(seals, { trust }, report);
    return { bytes: bytes as OutputBytes, signatures, renewBy: renewBy.toISOString().replace('.000', '') };
  });
}
