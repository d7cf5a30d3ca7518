import { FormError, fatal } from '../base/messages.js';
import { nodeHost } from '../platform/host.js';
import type { SigningKey } from '../sign/index.js';
import { type FlagValues, flagGroup, UsageError } from './command.js';
import { printable } from './terminal.js';

export const TRUST_FLAGS = flagGroup({
  title: 'Signatures',
  flags: {
    trust: {
      value: 'PEM',
      multiple: true,
      input: true,
      help: 'Trust the certificates in this file, and those they issue',
    },
    revocation: { value: 'FILE', multiple: true, input: true, help: 'Check revocation with this CRL or OCSP response' },
    'revocation-online': { help: 'Fetch CRLs and OCSP responses for the chains that lead to --trust' },
    'revocation-timeout': {
      value: 'SECONDS',
      range: { min: 0.1, max: 3600, fractions: true },
      help: 'How long to wait for each of them; 15 by default',
    },
  },
  options({ trust, revocation, 'revocation-online': online, 'revocation-timeout': revocationTimeout }) {
    const isGiven = revocation.length > 0;
    if (trust.length === 0 && (isGiven || online)) {
      throw new UsageError(`--revocation${isGiven ? '' : '-online'} needs --trust`);
    }
    // Unused options must stay undefined, or `--resume` would not match the keys in earlier manifests.
    return {
      trust,
      revocation: isGiven ? revocation : undefined,
      revocationOnline: online || undefined,
      revocationTimeout,
    };
  },
});

/** For the commands that open a key. */
export const KEY_FLAGS = {
  certificate: {
    value: 'PEM',
    multiple: true,
    input: true,
    help: "The key's certificates, where its own file lacks them",
  },
  'key-name': { value: 'NAME', help: 'Which key to use, of a file with several' },
} as const;

/** For the commands that render. */
export const SIGNATURE_FLAGS = flagGroup({
  title: 'Signatures',
  flags: {
    ...TRUST_FLAGS.flags,
    'no-signature-report': { help: "Leave out the sheet that lists the form's signatures" },
  },
  options: async (flags) => ({
    ...(await TRUST_FLAGS.options?.(flags)),
    signatureReport: !flags['no-signature-report'],
  }),
});

/** Opens a key file with FORMPRESS_KEY_PASSWORD, or else with no password, or else with one typed at a prompt. */
export async function openKey(path: string, flags: FlagValues<typeof KEY_FLAGS>): Promise<SigningKey> {
  const { bytesOf, loadKey } = await import('../sign/index.js');
  const { certificate: certificates, 'key-name': keyName } = flags;
  // A file may be a pipe, which can be read only once.
  const files = new Map([...new Set([path, ...certificates])].map((each) => [each, bytesOf(each, nodeHost)]));
  const host = { ...nodeHost, readFile: (each: string) => files.get(each) ?? new Uint8Array() };
  const options = { password: process.env.FORMPRESS_KEY_PASSWORD, keyName, certificates, host };
  for (;;) {
    try {
      return await loadKey(path, options);
    } catch (error) {
      if (!(error instanceof FormError)) throw error;
      if (error.code === 'wrong-password' && options.password === undefined) {
        if (!process.stdin.isTTY) throw fatal(error.code, `${path} needs a password: set FORMPRESS_KEY_PASSWORD`);
        options.password = await ask(`Password for ${printable(path)}: `, error, { isSecret: true });
      } else if (error.code === 'which-key' && options.keyName === undefined && process.stdin.isTTY) {
        const choices = error.messages.at(-1)?.hint?.replace(/^.*?: /, '') ?? '';
        options.keyName = (await ask(`${printable(`${path} holds the keys ${choices}`)}\nWhich one? `, error)).trim();
      } else throw error;
    }
  }
}

async function ask(prompt: string, unanswered: FormError, { isSecret = false } = {}): Promise<string> {
  const { createInterface } = await import('node:readline');
  // As a terminal with no output, readline edits the line and echoes nothing.
  const lines = createInterface({ input: process.stdin, terminal: isSecret, historySize: 0 });
  process.stderr.write(prompt);
  try {
    return await new Promise((resolve, reject) => {
      lines.once('line', resolve);
      lines.once('close', () => reject(isSecret ? fatal('wrong-password', 'no password was given') : unanswered));
    });
  } finally {
    lines.close();
    if (isSecret) process.stderr.write('\n');
  }
}
